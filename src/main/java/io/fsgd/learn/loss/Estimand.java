package io.fsgd.learn.loss;

/**
 * The property of the target's distribution that minimises a loss. The constant baseline estimates it too.
 *
 * @param variancePower for a mean, the power of the mean to which the loss takes the variance to be proportional
 * @param quantile for a location, which quantile it is
 * @param delta for a location, Huber's threshold, or 0 for the plain quantile
 */
public record Estimand(Kind kind, double variancePower, double quantile, double delta) {
    public static final Estimand PROBABILITY = new Estimand(Kind.PROBABILITY, 0, 0, 0);
    public static final Estimand CLASS_SHARES = new Estimand(Kind.CLASS_SHARES, 0, 0, 0);

    /** The families of estimands. */
    public enum Kind {
        MEAN,
        PROBABILITY,
        CLASS_SHARES,
        /** A quantile, or Huber's location. */
        LOCATION
    }

    public static Estimand mean(double variancePower) {
        return new Estimand(Kind.MEAN, variancePower, 0, 0);
    }

    public static Estimand location(double quantile, double delta) {
        return new Estimand(Kind.LOCATION, 0, quantile, delta);
    }

    /** Whether the predictions of a sound model add up to its targets. */
    public boolean isMean() {
        return kind == Kind.MEAN || kind == Kind.PROBABILITY;
    }
}
