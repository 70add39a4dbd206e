package io.fsgd.learn.loss;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.kernel.PortableMath;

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

    @Override
    public int estimatedConstants() {
        return 3;
    }

    /**
     * A bandwidth that holds a share of the residuals, and their density within it. The share falls with the cube root
     * of the rows, so the bias of smoothing falls faster than the standard error. It is always well more than the
     * rows that the fit can pass through.
     */
    @Override
    public double[] estimateConstants(Residuals residuals) {
        double ofTail = Math.min(0.5, 1.5 * PortableMath.pow(residuals.freedom(), 1.0 / 3));
        double share =
                2 * Math.min(quantile, 1 - quantile) * ofTail + 2 * residuals.freedom() + 4.0 / residuals.y().length;
        double bandwidth = residuals.sizeAt(share);
        return new double[] {
            bandwidth,
            Math.max(Math.min(share, 1), residuals.shareWithin(bandwidth)) / (2 * bandwidth),
            Residuals.FAR * residuals.sizeAt(0.5)
        };
    }

    @Override
    public Loss withConstants(double[] constants) {
        return new Smoothed(this, constants[0], constants[1], constants[2]);
    }

    /** The pinball loss averaged over a window. A row's information is made as under {@link HuberLoss}. */
    private record Smoothed(QuantileLoss loss, double bandwidth, double density, double far) implements Loss {
        @Override
        public String name() {
            return loss.name();
        }

        @Override
        public Estimand estimand() {
            return loss.estimand();
        }

        @Override
        public double value(double y, double eta) {
            double inside = Math.max(0, bandwidth - Math.abs(eta - y));
            return loss.value(y, eta) + inside / (4 * bandwidth) * inside;
        }

        @Override
        public double gradient(double y, double eta) {
            return Math.max(0, Math.min(0.5 + (eta - y) / (2 * bandwidth), 1)) - loss.quantile();
        }

        @Override
        public double curvature(double y, double eta) {
            return Math.abs(eta - y) <= bandwidth ? 1 / (2 * bandwidth) : 0;
        }

        @Override
        public double gradientVariance(double information) {
            return loss.quantile() * (1 - loss.quantile());
        }

        @Override
        public double information(double y, double eta) {
            return (curvature(y, eta) + density * Math.min(1, far / Math.abs(eta - y))) / 2;
        }
    }
}
