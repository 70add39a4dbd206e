package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.solve.Effort;
import org.jspecify.annotations.Nullable;

/**
 * When the learner solves. It goes by counts of the rows that have weight, so batch splits make no difference.
 *
 * <p>Solves come at geometric intervals, so they cost a constant for each row. In a stream, one is due each time the
 * rows have grown by an eighth, and every second one is a review. {@link Surprise} brings a review forward, and so does
 * a new feature or class, or a solve that ran out of work. A fit that has settled takes longer strides, and so does a large batch, whose end is known.
 */
final class Schedule {
    private static final int SOLVES_PER_DOUBLING = 8;
    private static final int REVIEWS_PER_DOUBLING = 4;
    /** A stream asks this often whether it is surprised. A model that forgets quickly solves no more often than this. */
    private static final int CHECK_ROWS = 16;
    /** A solve that ran out of work goes on after this many rows, so a post of a hundred waits for at most one. */
    private static final int ROWS_TO_RESUME = 128;

    private static final int MAX_RESUMPTIONS = 3;
    /** A shuffled batch is large if it has more than this share of the rows so far. */
    private static final double LARGE_SHARE = 1.0 / 16;
    /** Stages that are small beside their batch leave little trace in its metrics, and grow by this factor. */
    private static final int EARLY_GROWTH = 6;

    /** In a long batch, a settled fit is solved again when the rows have grown by this factor. */
    private static final int SETTLED_GROWTH = 3;

    private final Memory memory;
    private Surprise surprise = new Surprise();
    private long rows;
    private long solvedAt;
    private long reviewedAt;
    /** When a feature or a class was last added, or a forecaster surprised. The solves that follow are as far apart as a new model's rows double. */
    private long changedAt;
    /** How many solves in a row have run out of work; 0 also if no more are to follow. */
    private int unfinished;

    /** For a model that has just been solved on this many rows. */
    Schedule(Memory memory, long rows) {
        this.memory = memory;
        this.rows = rows;
        solvedAt = rows;
        reviewedAt = rows;
    }

    static Schedule restore(State state, Memory memory) {
        Schedule schedule = new Schedule(memory, state.count("rows"));
        schedule.solvedAt = state.count("solvedAt");
        schedule.reviewedAt = state.count("reviewedAt");
        schedule.changedAt = state.count("restartedAt");
        if (state.has("surprise")) {
            schedule.surprise = Surprise.restore(state.child("surprise"));
            schedule.unfinished = state.integer("unfinished", 0, MAX_RESUMPTIONS);
        }
        State.require(
                Math.max(schedule.changedAt, schedule.reviewedAt) <= schedule.solvedAt
                        && schedule.solvedAt <= schedule.rows,
                "solvedAt",
                "is out of order with the other counts of rows");
        return schedule;
    }

    State state() {
        return new State()
                .put("rows", rows)
                .put("solvedAt", solvedAt)
                .put("reviewedAt", reviewedAt)
                .put("restartedAt", changedAt)
                .put("unfinished", unfinished)
                .put("surprise", surprise.state());
    }

    long rows() {
        return rows;
    }

    long rowsSinceSolve() {
        return rows - solvedAt;
    }

    Surprise surprise() {
        return surprise;
    }

    void count(int more) {
        rows += more;
    }

    /** Notes a change. A solve must follow at once, or have just been made. */
    void noteChange() {
        changedAt = rows;
    }

    /** Whether this many rows are many beside those so far. */
    boolean isLarge(int count) {
        return count > LARGE_SHARE * (double) rows;
    }

    /** How many rows of a stream to learn before asking what is {@link #due}; at least one. */
    int untilCheck(double rowsToSettle) {
        return (int)
                Math.max(1, Math.min(gap(rowsToSettle) - rowsSinceSolve(), CHECK_ROWS - rowsSinceSolve() % CHECK_ROWS));
    }

    /**
     * What a stream calls for now, if anything.
     *
     * @param full whether the model holds more rows than it may keep
     */
    @Nullable
    Effort due(boolean full, double rowsToSettle) {
        boolean alarmed = rowsSinceSolve() % CHECK_ROWS == 0 && surprise.isAlarmed();
        if (!alarmed && !full && rowsSinceSolve() < gap(rowsToSettle)) {
            return null;
        }
        boolean review = alarmed
                || unfinished > 0
                || rows - reviewedAt
                        >= Math.min(stride(reviewedAt, REVIEWS_PER_DOUBLING, rowsToSettle), reviewedAt - changedAt);
        return review ? Effort.REVIEW : Effort.COEFFICIENTS;
    }

    /**
     * How many rows the next stage of a large batch has. Each stage predicts the next for the metrics, and they grow
     * so that the last ends with the batch, or with an even share of it that fits the room.
     *
     * @param timed whether the rows come in the order of time, so that the last stages are the backtest and should be short
     */
    int stage(int remaining, int room, boolean timed) {
        long end = rows + (long) Math.ceil(remaining / Math.ceil((double) remaining / Math.max(1, room)));
        while (true) {
            long earlier = end / (end * (EARLY_GROWTH - 1) <= rows + remaining ? EARLY_GROWTH : 2);
            if (timed && 2 * end > rows + remaining) {
                earlier = end * 4 / 5;
            }
            if (earlier <= rows + rows / (timed ? 8 : 2)) {
                return (int) (end - rows);
            }
            end = earlier;
        }
    }

    /**
     * What a stage of a large batch calls for, unless it is the last.
     *
     * @param settled whether its rows may be summarised at the fit as it stands
     */
    Effort dueInBatch(boolean settled, int remaining) {
        if (settled) {
            return rows >= SETTLED_GROWTH * reviewedAt && remaining > rows / 4 ? Effort.DRAFT : Effort.SUMMARY;
        }
        return 2 * rows >= 3 * reviewedAt ? Effort.DRAFT : Effort.COEFFICIENTS;
    }

    /**
     * Notes a solve.
     *
     * @param streaming whether it was one that {@link #due} called for
     * @param finished whether it ended before its work was spent
     */
    void solved(Effort effort, boolean streaming, boolean finished) {
        surprise.solved(streaming && surprise.isAlarmed());
        unfinished = finished ? 0 : (unfinished + 1) % (MAX_RESUMPTIONS + 1);
        solvedAt = rows;
        if (effort.reviews()) {
            reviewedAt = rows;
        }
    }

    /** How many rows there are from the last solve to the next. */
    private long gap(double rowsToSettle) {
        long gap = Math.max(
                stride(solvedAt, SOLVES_PER_DOUBLING, rowsToSettle),
                Math.min(solvedAt / SOLVES_PER_DOUBLING, CHECK_ROWS));
        gap = Math.min(gap, Math.max(solvedAt - changedAt, CHECK_ROWS));
        return unfinished > 0 ? Math.min(gap, ROWS_TO_RESUME) : gap;
    }

    /**
     * A share of the rows that counted at some point. What a late solve costs in loss falls with the rows for each
     * coefficient, so past settling the share grows with them, until the rows double from one solve to the next.
     */
    private long stride(long at, int perDoubling, double rowsToSettle) {
        double age = Math.min((double) at, 2 * memory.rows());
        double settled = (double) at / rowsToSettle;
        return (long) (age * Math.min(1, Math.max(1, settled) / perDoubling));
    }
}
