package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Block;
import io.fsgd.learn.kernel.PortableMath;

/**
 * The score test of whether a block's variance is above zero. Sums from separate rows add up.
 *
 * <p>A function's squared gradient is a sum over pairs of rows. Each row's product with itself is taken off, so that
 * only agreement between rows counts: one large error, or a region with more noise, is no evidence.
 */
public final class Score {

    private double excess;
    // Under the null, the sum of squares is one of chi-squares with these sums of their squared and cubed weights.
    private double second;
    private double third;
    private double sensitivity;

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
        second += spread * spread;
        third += spread * spread * spread;
        sensitivity += shape * information * (shape * information);
    }

    /** Adds each function of a block on which there is information. */
    public void add(double[] gradient, double[] squares, double[] information, Block block, double dispersion) {
        boolean even = block.hasOneShape();
        for (int j = 0; j < gradient.length; j++) {
            if (information[j] > 0) {
                add(gradient[j], squares[j], information[j], even ? 1 : block.shape(j), dispersion);
            }
        }
    }

    /**
     * The log likelihood ratio at the best variance, if the sum of squares is taken to be a shifted multiple of one
     * chi-square, with the same first three moments.
     */
    public double evidence() {
        double scale = third / second;
        double degrees = second / scale / scale;
        double ratio = excess / (scale * degrees);
        double evidence = degrees / 2 * (ratio - PortableMath.log1p(ratio));
        return excess > 0 && Double.isFinite(evidence) ? evidence : 0;
    }

    /** The moment estimate of the variance, in units of the dispersion. */
    double estimate() {
        return excess / sensitivity;
    }
}
