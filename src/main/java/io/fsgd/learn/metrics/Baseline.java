package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.HuberLoss;
import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.QuantileLoss;

/** The constant that, added to the offset on the link scale, would have had the least loss on the rows so far. */
interface Baseline {
    /** Values count as at most this in size, which keeps every weighted sum finite. */
    double LIMIT = 1e200;

    static Baseline of(Loss loss) {
        if (loss instanceof QuantileLoss quantile) {
            return new RankBaseline(quantile.quantile(), 0);
        } else if (loss instanceof HuberLoss huber) {
            return new RankBaseline(0.5, huber.delta() == null ? 0 : huber.threshold());
        }
        return loss instanceof LogisticLoss ? new OddsBaseline() : new MeanBaseline(loss);
    }

    static double bounded(double value) {
        return value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value;
    }

    /** Takes in a row whose weight is above zero. */
    void add(double y, double weight, double offset);

    /** The constant, after {@code rows} calls of {@link #add}, at least one. */
    double constant(long rows);

    State state();

    /** Takes over what {@link #state} gave. */
    void restore(State state);
}
