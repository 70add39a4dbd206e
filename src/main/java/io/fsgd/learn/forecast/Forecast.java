package io.fsgd.learn.forecast;

import io.fsgd.learn.loss.Loss;

/** A forecaster as it stood after one batch. Immutable and thread-safe. */
public final class Forecast {
    /** The number of a series that has had no row. */
    public static final int NEW_SERIES = -1;

    private final Clock clock;
    private final States states;
    private final Blend blend;
    private final Progress progress;
    private final double insideSpread;

    /** What the states say of one row. Mutable, so that a large batch allocates nothing for each row. */
    public static final class Outlook {
        final double[] predictors = new double[States.PREDICTORS];
        double slowest;

        /** Whether the row lies after the period learned. If not, the passing terms apply and the states do not. */
        public boolean ahead;

        /** How many steps the row lies after the latest of its series. */
        public double lead;

        /** What the levels and the seasons add to the row's sum; 0 unless it is ahead. */
        public double level;

        public double season;

        /** The size of its error, as a multiple of that one step ahead. */
        public double spread;

        /** The variance that a present shock adds to that, since it is not known whether the shock will last. */
        public double variance;
    }

    Forecast(Clock clock, States states, Blend blend, Progress progress, double insideSpread) {
        this.clock = clock;
        this.states = states;
        this.blend = blend;
        this.progress = progress;
        this.insideSpread = insideSpread;
    }

    public Clock clock() {
        return clock;
    }

    /** Whether a series has had a row with a time. */
    public boolean knows(int series) {
        return states.knows(series);
    }

    /** The greatest lead at which the blend has been tested. */
    public long testedLead() {
        return Blend.lastLead(Math.max(0, blend.tested() - 1));
    }

    /**
     * Says what the states make of a row of a series at a time, which may be NaN.
     *
     * @param sum what the lasting terms and the offset give the row
     */
    public void look(Loss loss, int series, double time, double sum, Outlook into) {
        double index = clock.index(time);
        double last = knows(series) ? states.last(series) : clock.index(progress.latest());
        into.lead = index - last;
        into.ahead = index > Math.min(last, clock.index(progress.solved()));
        into.slowest = Double.isNaN(time) ? 0 : states.predictors(series, index, into.predictors);
        into.predictors[States.DAMPING] = States.damping(loss, sum + into.slowest);
        into.level = into.ahead
                ? into.slowest
                        + blend.of(into.predictors, 0, States.SEASONS, into.lead)
                        + blend.of(into.predictors, States.DAMPING, States.PREDICTORS, into.lead)
                : 0;
        into.season = into.ahead ? blend.of(into.predictors, States.SEASONS, States.DAMPING, into.lead) : 0;
        into.spread = into.ahead ? Math.max(blend.spread(into.lead), knows(series) ? 0 : insideSpread) : insideSpread;
        into.variance = into.ahead ? blend.variance(into.predictors, into.lead) : 0;
    }

    /** The times of the next steps after the latest row; none while the step is not known. */
    public double[] nextTimes(int count) {
        return clock.known() ? progress.next(clock, count) : new double[0];
    }

    /** The forecast of a model with one series as plain tables, for an export. */
    public ForecastTables tables() {
        return ForecastTables.of(clock, states, blend, clock.index(progress.solved()));
    }

    public long bytes() {
        return 6000 + states.bytes();
    }
}
