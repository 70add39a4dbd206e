package io.fsgd.learn.loss;

import io.fsgd.learn.InvalidSpecException;

/** The pinball loss, whose minimiser is the given quantile. At its kink the gradient is taken to be zero. */
public record QuantileLoss(double quantile) implements Loss {

    public QuantileLoss {
        if (!(quantile > 0 && quantile < 1)) {
            throw new InvalidSpecException(
                    "'quantile' is " + quantile + "; give a number between 0 and 1, such as 0.9.");
        }
    }

    @Override
    public String name() {
        return "quantile";
    }

    @Override
    public double value(double y, double eta) {
        return gradient(y, eta) * (eta - y);
    }

    @Override
    public double gradient(double y, double eta) {
        return y > eta ? -quantile : y < eta ? 1 - quantile : 0;
    }

    @Override
    public double curvature(double y, double eta) {
        return 0;
    }

    @Override
    public Measure measure() {
        return Measure.PINBALL;
    }

    @Override
    public Estimand estimand() {
        return Estimand.location(quantile, 0);
    }

    @Override
    public ErrorScale errorScale() {
        return ErrorScale.NONE;
    }

    @Override
    public boolean hasKink() {
        return true;
    }
}
