package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;

/**
 * The log odds of the classes. With offsets it is the Mantel-Haenszel estimate of the odds ratio between the rows and
 * their offsets, which needs no second pass.
 */
final class OddsBaseline implements Baseline {
    private double positive;
    private double negative;

    @Override
    public void add(double y, double weight, double offset) {
        double expected = offset == 0 ? 0.5 : 1 / (1 + PortableMath.exp(-offset));
        positive += weight * y * (1 - expected);
        negative += weight * (1 - y) * expected;
    }

    @Override
    public double constant(long rows) {
        // Half an average row of each class keeps the odds finite until both have been seen.
        double prior = Math.max(0.5 * (positive + negative) / (double) rows, Double.MIN_NORMAL);
        return PortableMath.log(positive + prior) - PortableMath.log(negative + prior);
    }

    @Override
    public State state() {
        return new State().put("positive", positive).put("negative", negative);
    }

    @Override
    public void restore(State state) {
        positive = Scorecard.total(state, "positive");
        negative = Scorecard.total(state, "negative");
    }
}
