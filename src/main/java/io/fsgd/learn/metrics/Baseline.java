package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.Estimand;
import io.fsgd.learn.loss.Loss;

/** The constant that, added to the offset on the link scale, would have had the least loss on the rows so far. */
interface Baseline {
    /** Values count as at most this in size, which keeps every weighted sum finite. */
    double LIMIT = 1e200;

    static Baseline of(Loss loss) {
        Estimand estimand = loss.estimand();
        return switch (estimand.kind()) {
            case MEAN -> new MeanBaseline(loss);
            case PROBABILITY, CLASS_SHARES -> new OddsBaseline();
            case LOCATION -> new RankBaseline(estimand.quantile(), estimand.delta());
        };
    }

    static double bounded(double value) {
        return value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value;
    }

    /** Takes in a row whose weight is above zero. */
    void add(double y, double weight, double offset);

    /** The constant, after {@code rows} calls of {@link #add}, at least one. */
    double constant(long rows);

    /** The constant that is best for the rows so far themselves, with no allowance for those to come. */
    default double bestInHindsight() {
        return constant(Long.MAX_VALUE);
    }

    State state();

    /** Takes over what {@link #state} gave. */
    void restore(State state);
}
