package io.fsgd.learn.auto;

import io.fsgd.learn.State;

/**
 * When the learner solves. It goes by counts of the rows that have weight, so batch splits make no difference.
 *
 * <p>A solve is due each time the rows have grown by an eighth. Every other one, about, is a <em>review</em>, which also
 * updates the variances, the knots and the pairs. Growth is counted from the last time that the data showed something
 * wholly new, so that a new feature or class is learned as quickly as a new model would learn it.
 */
final class Schedule {
    private static final int SOLVES_PER_DOUBLING = 8;
    private static final int REVIEWS_PER_DOUBLING = 4;
    /** After a restart of the count, or in a model that forgets quickly, solves are at least this many rows apart. */
    private static final int MIN_GAP = 32;
    /** This many values far beyond their knots are something new. */
    private static final int STRAYS = 16;

    private final Memory memory;
    private long rows;
    private long solvedAt;
    private long reviewedAt;
    private long restartedAt;
    private long strays;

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
        State.require(
                Math.max(schedule.restartedAt, schedule.reviewedAt) <= schedule.solvedAt && schedule.solvedAt <= schedule.rows,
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
                .put("strays", strays);
    }

    long rows() {
        return rows;
    }

    long rowsSinceSolve() {
        return rows - solvedAt;
    }

    void count(int more) {
        rows += more;
    }

    void noteStray() {
        strays = Math.min(strays + 1, STRAYS);
    }

    /** Makes a review due now. */
    void noteNovelty() {
        strays = STRAYS;
    }

    boolean sawNovelty() {
        return strays == STRAYS;
    }

    /** How many more rows there are before a solve is due; at least one. */
    long rowsUntilSolve() {
        long least = restartedAt > 0 || (double) solvedAt > 4 * memory.rows() ? MIN_GAP : 1;
        return Math.max(1, Math.max(least, age(solvedAt) / SOLVES_PER_DOUBLING) - rowsSinceSolve());
    }

    boolean isReviewDue() {
        return sawNovelty() || rows - reviewedAt >= age(reviewedAt) / REVIEWS_PER_DOUBLING;
    }

    void solved(boolean reviewed) {
        restartedAt = sawNovelty() && rows > SOLVES_PER_DOUBLING * MIN_GAP ? rows : restartedAt;
        reviewedAt = reviewed ? rows : reviewedAt;
        solvedAt = rows;
        strays = 0;
    }

    private long age(long at) {
        return (long) Math.min((double) Math.max(0, at - restartedAt), 2 * memory.rows());
    }
}
