package io.fsgd.learn.auto.solve;

import io.fsgd.learn.kernel.PortableMath;

/**
 * The score test of whether a block's variance is above zero. Sums from separate rows add up.
 *
 * <p>A function's squared gradient is a sum over pairs of rows. Each row's product with itself is taken off, so that
 * only agreement between rows counts: one large error, or a region with more noise, is no evidence.
 */
public final class Score {
    /** How many numbers describe a score. */
    public static final int SUMS = 4;

    private double excess;
    private double expected;
    private double variance;
    private double sensitivity;

    public static Score of(double[] sums, int at) {
        Score score = new Score();
        score.excess = sums[at];
        score.expected = sums[at + 1];
        score.variance = sums[at + 2];
        score.sensitivity = sums[at + 3];
        return score;
    }

    public void save(double[] sums, int at) {
        sums[at] = excess;
        sums[at + 1] = expected;
        sums[at + 2] = variance;
        sums[at + 3] = sensitivity;
    }

    /**
     * Adds one function.
     *
     * @param gradient of the loss in its coefficient, where that is zero
     * @param squares the sum of the squares of each row's part in the gradient
     * @param shape its prior variance as a multiple of the block's
     */
    public void add(double gradient, double squares, double information, double shape, double dispersion) {
        double spread = shape * Math.max(squares / dispersion, information);
        excess += shape * (gradient * gradient - squares) / dispersion;
        expected += shape * information;
        variance += 2 * spread * spread;
        sensitivity += shape * information * (shape * information);
    }

    /**
     * The log likelihood ratio at the best variance, if the sum of squares is taken to be a multiple of a chi-square
     * with its mean and variance, as Satterthwaite does.
     */
    public double evidence() {
        double ratio = excess / expected;
        double evidence = expected / variance * expected * (ratio - PortableMath.log1p(ratio));
        return excess > 0 && Double.isFinite(evidence) ? evidence : 0;
    }

    /** The moment estimate of the variance, in units of the dispersion. */
    double estimate() {
        return excess / sensitivity;
    }
}
