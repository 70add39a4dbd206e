package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.Loss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the test-then-train scores of one learner, in bounded space. Not thread-safe.
 *
 * <p>The first row with weight is not scored: nothing could have been predicted for it, and with a target far from
 * zero its error would drown all the others. The recent score is a sum over whole blocks of rows and not a decaying
 * mean, so an outlier of any size leaves it without trace. To keep every sum finite, a row's loss counts as at most
 * 1e240 and its weight as at most 1e40.
 */
public final class Scorecard {
    static final double MAX_WEIGHT = 1e40;
    static final double MAX_TOTAL = 1e60;
    private static final double MAX_LOSS = 1e240;

    // A tally is these four sums, side by side in an array.
    private static final int WEIGHT = 0;
    private static final int LOSS = 1;
    private static final int BASELINE = 2;
    private static final int OTHER = 3;
    private static final int TALLY = 4;

    private static final int BLOCK_ROWS = 128;
    private static final int BLOCKS = 8;
    private static final int FIRST_STRETCH_ROWS = 4;
    private static final int STRETCHES = 64;
    /** After this many rows the baseline barely moves, and is worked out only this often. */
    private static final int REFRESH_ROWS = 32;

    private final Loss loss;
    private final Measure measure;
    private final Baseline baseline;
    /** A ring of the latest blocks. */
    private final double[] blocks = new double[BLOCKS * TALLY];
    /** The whole stream in stretches of equal length, which are merged in pairs when they run out. */
    private final double[] stretches = new double[STRETCHES * TALLY];

    private int stretchShift = stretchShift(0);
    private long rows;
    private long weightedRows;
    private double constant;

    public Scorecard(Loss loss) {
        this.loss = loss;
        this.measure = Measure.of(loss);
        this.baseline = Baseline.of(loss);
    }

    /**
     * Restores what {@link #state} gave.
     *
     * @throws io.fsgd.learn.InvalidStateException if the state does not fit
     */
    public Scorecard(Loss loss, State state) {
        this(loss);
        rows = state.count("rows");
        weightedRows = state.count("weightedRows");
        State.require(weightedRows <= rows, "weightedRows", "is more than 'rows'");
        constant = state.number("constant");
        baseline.restore(state.child("baseline"));
        stretchShift = stretchShift(rows);
        readTallies(state, "blocks", blocks, blocks.length);
        readTallies(state, "stretches", stretches, usedStretches() * TALLY);
    }

    /**
     * Scores a row. Call it once for every observation, those of weight zero too.
     *
     * @param eta the prediction on the link scale, offset included, made before the row was learned
     */
    public void record(double y, double eta, double weight, double offset) {
        int block = (int) (rows / BLOCK_ROWS % BLOCKS) * TALLY;
        if (rows % BLOCK_ROWS == 0) {
            Arrays.fill(blocks, block, block + TALLY, 0);
        }
        if (rows >> stretchShift == STRETCHES) {
            mergeStretches();
        }
        int stretch = (int) (rows >> stretchShift) * TALLY;
        rows++;
        if (!(weight > 0)) {
            return;
        }
        double w = weight < MAX_WEIGHT ? weight : MAX_WEIGHT;
        if (weightedRows > 0) {
            double ours = w * capped(measure.value(loss, y, eta));
            double constants = w * capped(measure.value(loss, y, constant + offset));
            double other = w * capped(measure.other(loss, y, eta));
            add(blocks, block, w, ours, constants, other);
            add(stretches, stretch, w, ours, constants, other);
        }
        baseline.add(y, w, offset);
        weightedRows++;
        if (weightedRows < REFRESH_ROWS || weightedRows % REFRESH_ROWS == 0) {
            constant = baseline.constant(weightedRows);
        }
    }

    /** The number of rows recorded. */
    public long rows() {
        return rows;
    }

    /** The scores so far, with whatever the learner has to add. */
    public Metrics metrics(Map<String, Object> learner) {
        List<Metrics.Point> curve = new ArrayList<>();
        for (int s = 0; s < usedStretches(); s++) {
            Metrics.Score score = score(stretches, s, s + 1);
            if (score != null) {
                long end = Math.min(rows, (s + 1L) << stretchShift);
                curve.add(new Metrics.Point(end, score.loss(), score.baseline()));
            }
        }
        return new Metrics(
                measure.label, score(stretches, 0, STRETCHES), score(blocks, 0, BLOCKS), List.copyOf(curve), learner);
    }

    public State state() {
        return new State()
                .put("rows", rows)
                .put("weightedRows", weightedRows)
                .put("constant", constant)
                .put("baseline", baseline.state())
                .put("blocks", blocks)
                .put("stretches", Arrays.copyOf(stretches, usedStretches() * TALLY));
    }

    /** A saved sum of weights. */
    static double total(State state, String name) {
        double total = state.number(name);
        State.require(total >= 0 && total <= MAX_TOTAL, name, "is not a sum of weights");
        return total;
    }

    private Metrics.@Nullable Score score(double[] tallies, int from, int to) {
        double[] sum = new double[TALLY];
        for (int at = from * TALLY; at < to * TALLY; at++) {
            sum[at % TALLY] += tallies[at];
        }
        double weight = sum[WEIGHT];
        if (weight == 0) {
            return null;
        }
        return new Metrics.Score(
                measure.report(capped(sum[LOSS] / weight)),
                measure.report(capped(sum[BASELINE] / weight)),
                Map.of(measure.otherLabel, capped(sum[OTHER] / weight)));
    }

    private void mergeStretches() {
        for (int at = 0; at < stretches.length / 2; at++) {
            int first = at + at / TALLY * TALLY;
            stretches[at] = stretches[first] + stretches[first + TALLY];
        }
        Arrays.fill(stretches, stretches.length / 2, stretches.length, 0);
        stretchShift++;
    }

    private int usedStretches() {
        return (int) ((rows - 1) >> stretchShift) + 1;
    }

    /** The binary logarithm of the length of a stretch once this many rows have been recorded. */
    private static int stretchShift(long rows) {
        int shift = Integer.numberOfTrailingZeros(FIRST_STRETCH_ROWS);
        while (rows > (long) STRETCHES << shift) {
            shift++;
        }
        return shift;
    }

    private static void add(double[] tallies, int at, double weight, double ours, double constants, double other) {
        tallies[at + WEIGHT] += weight;
        tallies[at + LOSS] += ours;
        tallies[at + BASELINE] += constants;
        tallies[at + OTHER] += other;
    }

    /** NaN, which an overflow inside a loss can give, counts as the cap too. */
    private static double capped(double value) {
        return value < MAX_LOSS ? value : MAX_LOSS;
    }

    private static void readTallies(State state, String name, double[] into, int length) {
        System.arraycopy(state.numbers(name, length), 0, into, 0, length);
        for (double sum : into) {
            State.require(sum >= 0 && sum <= MAX_TOTAL * MAX_LOSS, name, "holds a sum that is negative or too large");
        }
    }
}
