package io.fsgd.learn.auto;

import io.fsgd.learn.auto.Refit.Effort;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.loss.Link;
import java.util.Arrays;

/**
 * Plans how one large shuffled batch is learned. Its stages grow in size, each predicts the next for the metrics, and
 * the last is solved with all the rows of its block.
 *
 * <p>A batch of several blocks need not be solved all along. Once the fit is <em>settled</em>, its rows are only
 * summarised, and each time that they have tripled, a solve on a small block takes the step that they call for.
 */
final class Stages {
    /** With this many rows for each effective coefficient, more rows of the same kind will hardly move the fit. */
    private static final double SETTLED_ROWS_PER_COEFFICIENT = 50;
    /** A fit is still growing if its last stage multiplied its effective coefficients by more than this. */
    private static final double SETTLED_GROWTH = 1.5;

    /** Rows are summarised about this many cells at a time, which the processor's caches hold. */
    private static final int SUMMARY_CELLS = 1 << 19;

    /** Stages that are small beside the batch leave little trace in its metrics, and grow by this factor. */
    private static final int EARLY_GROWTH = 6;

    private final Schedule schedule;
    private final Link link;
    private final int inputs;
    private final int batchRows;
    private int pairsBeforeReview;
    private double freedomBefore;

    /**
     * One stage.
     *
     * @param rows how many it reads
     * @param effort unless they turn out to be the batch's last
     * @param endsBlock whether the recent rows are summarised after it
     */
    record Stage(int rows, Effort effort, boolean endsBlock) {}

    Stages(Schedule schedule, Link link, Learned learned, int batchRows) {
        this.schedule = schedule;
        this.link = link;
        this.batchRows = batchRows;
        inputs = learned.layout().axes().size();
        pairsBeforeReview = learned.layout().pairs().size();
    }

    /** The stage to take next, with this many rows recent and this many still to be read. */
    Stage next(Learned learned, int recent, int remaining) {
        Fit fit = learned.fit();
        int block = Sample.blockRows(inputs, fit.outputs());
        // A search that has just added pairs may add more, and new pairs learn from the rows at hand alone.
        boolean searching = fit.layout().pairs().size() > pairsBeforeReview;
        // Nor is the first block, which is solved exactly, given up while the fit is still finding much that is new.
        boolean growing = learned.history().isEmpty() && fit.freedom() > SETTLED_GROWTH * freedomBefore;
        boolean maySettle = batchRows > block && fit.isSolved() && !searching;
        double toSettle = maySettle ? rowsToSettle(fit) : Double.POSITIVE_INFINITY;
        // The effective coefficients grow with the rows, so a stage aims beyond where the fit would now settle.
        double aim = Math.ceil(Math.max(2 * toSettle, solvedRows(fit)));
        Stage stage = !growing && (double) schedule.rows() >= Math.max(toSettle, solvedRows(fit))
                ? settled(fit, block, recent, remaining)
                : unsettled(learned, evenly(remaining, block - recent), remaining, aim);
        pairsBeforeReview = stage.effort().reviews() ? fit.layout().pairs().size() : pairsBeforeReview;
        freedomBefore = fit.freedom();
        return stage;
    }

    private Stage settled(Fit fit, int block, int recent, int remaining) {
        int small = Math.min(block, solvedRows(fit));
        boolean last = remaining <= small + Sample.capacity(inputs);
        if (last || (schedule.hasGrownSinceReview(3) && remaining > schedule.rows() / 4)) {
            return new Stage(last ? remaining : small, Effort.SKETCH, true);
        }
        int rows = Math.min(block, Math.max(SUMMARY_CELLS / (inputs + RowBuffer.EXTRA), 2 * Sample.capacity(inputs)));
        return new Stage(evenly(remaining - small, rows - recent), Effort.SUMMARY, true);
    }

    private Stage unsettled(Learned learned, int rest, int remaining, double aim) {
        long sofar = schedule.rows();
        long next = sofar + rest;
        while (true) {
            long earlier = next / (next * EARLY_GROWTH <= sofar + remaining + next ? EARLY_GROWTH : 2);
            if (earlier <= sofar + sofar / 2) {
                break;
            }
            next = earlier;
        }
        boolean whole = learned.history().isEmpty();
        next = whole ? (long) Math.min((double) next, Math.max(aim, 2.0 * (double) sofar)) : next;
        Effort review = batchRows > Sample.blockRows(inputs, learned.fit().outputs()) ? Effort.SKETCH : Effort.STAGE;
        Effort effort = !whole && !learned.fit().isSolved()
                ? Effort.THOROUGH
                : whole || schedule.hasGrownSinceReview(2) ? review : Effort.STEP;
        return new Stage((int) (next - sofar), effort, next == sofar + rest);
    }

    /** Under a logarithm or a logit, a row with little information counts as part of one. */
    private double rowsToSettle(Fit fit) {
        double perRow = Arrays.stream(fit.rowInformation()).min().orElseThrow() / fit.dispersion();
        return SETTLED_ROWS_PER_COEFFICIENT * fit.freedom() / (link == Link.IDENTITY ? 1 : Math.min(1, perRow));
    }

    /** The rows at hand in a settled solve. The history knows little of how pairs overlap, so those need more. */
    private int solvedRows(Fit fit) {
        return Sample.recentRows(inputs) * (fit.layout().pairs().isEmpty() ? 1 : 2);
    }

    /** The size of equal parts that fit the room, so that the last is not a small one. */
    private static int evenly(int rows, int room) {
        return (int) Math.ceil(rows / Math.ceil((double) rows / Math.max(1, room)));
    }
}
