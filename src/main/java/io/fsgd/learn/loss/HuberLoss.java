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

    @Override
    public int estimatedConstants() {
        return 3;
    }

    /** The threshold, which by default is Huber's 1.345 standard deviations, the share of rows within it, and what is far. */
    @Override
    public double[] estimateConstants(Residuals residuals) {
        double median = residuals.sizeAt(0.5);
        double threshold = delta != null ? delta : 1.345 / 0.6745 * median / Math.sqrt(1 - residuals.freedom());
        return new double[] {
            threshold,
            Math.max(residuals.shareWithin(threshold), Math.min(1, threshold / median) / 4),
            Residuals.FAR * median
        };
    }

    @Override
    public Loss withConstants(double[] constants) {
        return new Estimated(new HuberLoss(constants[0]), constants[1], constants[2]);
    }

    /**
     * A row's information is halfway between its own curvature, which may be zero, and the mean of all. That of a row
     * that is far off falls with its distance, as in reweighted least squares, so that a step can reach it.
     */
    private record Estimated(HuberLoss loss, double meanCurvature, double far) implements Loss {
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
            return loss.value(y, eta);
        }

        @Override
        public double gradient(double y, double eta) {
            return loss.gradient(y, eta);
        }

        @Override
        public double curvature(double y, double eta) {
            return loss.curvature(y, eta);
        }

        @Override
        public double information(double y, double eta) {
            return (curvature(y, eta) + meanCurvature * Math.min(1, far / Math.abs(eta - y))) / 2;
        }
    }
}
