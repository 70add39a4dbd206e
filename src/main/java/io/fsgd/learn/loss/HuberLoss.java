package io.fsgd.learn.loss;

import io.fsgd.learn.InvalidSpecException;
import org.jspecify.annotations.Nullable;

/**
 * Half the squared error up to {@code delta}, and a straight line beyond, so that an outlier's pull is bounded.
 *
 * @param delta in the target's units. Null leaves it to the learner: {@code auto} follows the noise, and the paper's
 *     learners use 1, as the methods here do
 */
public record HuberLoss(@Nullable Double delta) implements Loss {

    public HuberLoss {
        if (delta != null && !(delta > 0 && Double.isFinite(delta))) {
            throw new InvalidSpecException("'delta' is " + delta + "; give a number above 0, in the target's units.");
        }
    }

    /** The error at which the loss turns from square to straight. */
    public double threshold() {
        return delta == null ? 1 : delta;
    }

    @Override
    public String name() {
        return "huber";
    }

    @Override
    public double value(double y, double eta) {
        double error = Math.abs(eta - y);
        double square = Math.min(error, threshold());
        return square * (error - 0.5 * square);
    }

    @Override
    public double gradient(double y, double eta) {
        return Math.max(-threshold(), Math.min(eta - y, threshold()));
    }

    @Override
    public double curvature(double y, double eta) {
        return Math.abs(eta - y) <= threshold() ? 1 : 0;
    }

    @Override
    public Measure measure() {
        return delta == null ? Measure.MAE : Measure.HUBER;
    }

    @Override
    public Estimand estimand() {
        return Estimand.location(0.5, delta == null ? 0 : delta);
    }

    @Override
    public Loss withFixedConstants() {
        return new HuberLoss(threshold());
    }
}
