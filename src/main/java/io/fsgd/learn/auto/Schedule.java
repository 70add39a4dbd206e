package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.input.RowBuffer;
import java.util.List;

/**
 * When the learner solves. It goes by counts of the rows that have weight, so batch splits make no difference.
 *
 * <p>A solve is due each time the rows have grown by an eighth. Every second one is a <em>review</em>, which also
 * updates the variances, the knots and the pairs; a model of many rows is reviewed each time that they double.
 * Growth is counted from the last time that the data showed something wholly new, so that a new feature or class is
 * learned as quickly as a new model would learn it.
 */
final class Schedule {
    private static final int SOLVES_PER_DOUBLING = 8;
    private static final int REVIEWS_PER_DOUBLING = 4;
    /** After a restart of the count, or in a model that forgets quickly, solves are at least this many rows apart. */
    private static final int MIN_GAP = 32;
    /** This many values far beyond their knots are something new. */
    private static final int STRAYS = 16;

    /** While most rows lie beyond the knots, as times do, solves come this much more often, unless the rows are many. */
    private static final int SOLVES_PER_DOUBLING_IF_CREEPING = 64;

    private static final int MANY_ROWS = 16_384;

    private final Memory memory;
    private long rows;
    private long solvedAt;
    private long reviewedAt;
    private long restartedAt;
    private long strays;
    private long beyond;

    /** For a model that has just been solved on this many rows. */
    Schedule(Memory memory, long rows) {
        this.memory = memory;
        this.rows = rows;
        solvedAt = rows;
        reviewedAt = rows;
    }

    /** The same for a model whose features have just changed. */
    static Schedule restarted(Memory memory, long rows) {
        Schedule schedule = new Schedule(memory, rows);
        schedule.noteNovelty();
        schedule.solved(true);
        return schedule;
    }

    static Schedule restore(State state, Memory memory) {
        Schedule schedule = new Schedule(memory, state.count("rows"));
        schedule.solvedAt = state.count("solvedAt");
        schedule.reviewedAt = state.count("reviewedAt");
        schedule.restartedAt = state.count("restartedAt");
        schedule.strays = state.integer("strays", 0, STRAYS);
        schedule.beyond = state.count("beyond");
        State.require(
                Math.max(schedule.restartedAt, schedule.reviewedAt) <= schedule.solvedAt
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
                .put("restartedAt", restartedAt)
                .put("strays", strays)
                .put("beyond", beyond);
    }

    long rows() {
        return rows;
    }

    long rowsSinceSolve() {
        return rows - solvedAt;
    }

    /** Counts rows of a large batch, which is solved in stages whatever they hold. */
    void count(int more) {
        rows += more;
    }

    /**
     * Counts the rows of a buffer from {@code from} up to {@code to}, and notes how far they lie beyond the knots. It
     * stops at a row that makes a solve {@link #isUrgent urgent}, and returns its place, or else -1.
     */
    int watch(List<Axis> axes, RowBuffer buffer, int from, int to) {
        double[] spans = new double[to - from];
        for (int a = 0; a < axes.size(); a++) {
            axes.get(a).raiseToSpansBeyond(buffer.column(a), from, spans);
        }
        for (int r = from; r < to; r++) {
            rows++;
            beyond += spans[r - from] > 0 ? 1 : 0;
            strays = Math.min(strays + (spans[r - from] > 0.5 ? 1 : 0), STRAYS);
            if (isUrgent()) {
                return r;
            }
        }
        return -1;
    }

    /** Makes a review due now. */
    void noteNovelty() {
        strays = STRAYS;
    }

    /** Whether the rows since the last solve call for one before it is due. */
    boolean isUrgent() {
        if (sawNovelty() || 2 * beyond <= rowsSinceSolve()) {
            return sawNovelty();
        }
        long age = age(solvedAt);
        return beyond >= Math.max(leastGap(), age / SOLVES_PER_DOUBLING_IF_CREEPING * Math.max(1, age / MANY_ROWS));
    }

    /** How many more rows there are before a solve is due; at least one. */
    long rowsUntilSolve() {
        return Math.max(1, Math.max(leastGap(), age(solvedAt) / SOLVES_PER_DOUBLING) - rowsSinceSolve());
    }

    boolean isReviewDue() {
        long age = age(reviewedAt);
        boolean mature = age >= MANY_ROWS / 2 && !memory.forgets();
        return sawNovelty() || rows - reviewedAt >= (mature ? age : age / REVIEWS_PER_DOUBLING);
    }

    boolean hasGrownSinceReview(int factor) {
        return rows >= factor * reviewedAt;
    }

    void solved(boolean reviewed) {
        restartedAt = sawNovelty() && rows > SOLVES_PER_DOUBLING * MIN_GAP ? rows : restartedAt;
        reviewedAt = reviewed ? rows : reviewedAt;
        solvedAt = rows;
        strays = 0;
        beyond = 0;
    }

    private boolean sawNovelty() {
        return strays == STRAYS;
    }

    private long leastGap() {
        return restartedAt > 0 || (double) solvedAt > 4 * memory.rows() ? MIN_GAP : 1;
    }

    private long age(long at) {
        return (long) Math.min((double) Math.max(0, at - restartedAt), 2 * memory.rows());
    }
}
