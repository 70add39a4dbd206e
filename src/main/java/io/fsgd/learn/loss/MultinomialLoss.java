package io.fsgd.learn.loss;

import io.fsgd.learn.kernel.PortableMath;

/**
 * The log loss of one of several classes, whose probabilities are the softmax of one sum of terms for each.
 *
 * <p>The methods that take a single {@code eta} see one class against all the others: {@code eta} is the log odds of
 * that class, and {@code y} is 1 if the row belongs to it. The gradient and the curvature are then those of the whole
 * loss in that class's own sum.
 */
public record MultinomialLoss() implements Loss {
    public static final int MAX_CLASSES = 100;

    private static final Loss ONE_AGAINST_REST = new LogisticLoss();

    /** Turns the first {@code classes} sums into probabilities, in place. Each is above zero. */
    public static void softmax(double[] sums, int classes) {
        double greatest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < classes; k++) {
            greatest = Math.max(greatest, sums[k]);
        }
        double total = 0;
        for (int k = 0; k < classes; k++) {
            sums[k] = PortableMath.exp(sums[k] - greatest);
            total += sums[k];
        }
        for (int k = 0; k < classes; k++) {
            sums[k] /= total;
        }
    }

    @Override
    public String name() {
        return "multinomial";
    }

    @Override
    public double value(double y, double eta) {
        return ONE_AGAINST_REST.value(y, eta);
    }

    @Override
    public double gradient(double y, double eta) {
        return ONE_AGAINST_REST.gradient(y, eta);
    }

    @Override
    public double curvature(double y, double eta) {
        return ONE_AGAINST_REST.curvature(y, eta);
    }

    @Override
    public double response(double eta) {
        return ONE_AGAINST_REST.response(eta);
    }

    @Override
    public double link(double response) {
        return ONE_AGAINST_REST.link(response);
    }

    @Override
    public double gradientVariance(double information) {
        return information;
    }

    @Override
    public Link linkFunction() {
        return Link.SOFTMAX;
    }

    @Override
    public Measure measure() {
        return Measure.LOG_LOSS;
    }

    @Override
    public Estimand estimand() {
        return Estimand.CLASS_SHARES;
    }

    @Override
    public ErrorScale errorScale() {
        return ErrorScale.NONE;
    }

    @Override
    public TargetKind targetKind() {
        return TargetKind.SEVERAL_CLASSES;
    }
}
