package io.fsgd.learn.interval;

import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Loss;

/** The scale on which a loss's errors are alike in size, whatever the prediction. */
enum Errors {
    /** The plain difference. */
    ADDITIVE,
    /** The difference over the root of the mean, as a count's variance follows its mean. */
    COUNT,
    /** The logarithm of the ratio. */
    RELATIVE;

    private static final double LIMIT = 1e100;

    static Errors of(Loss loss) {
        return switch (loss.errorScale()) {
            case NONE, ADDITIVE -> ADDITIVE;
            case COUNT -> COUNT;
            case RELATIVE, OVERDISPERSED -> RELATIVE;
        };
    }

    double error(double y, double prediction) {
        double error = switch (this) {
            case ADDITIVE -> y - prediction;
            case COUNT -> (y - prediction) / Math.sqrt(prediction);
            case RELATIVE -> PortableMath.log(y) - PortableMath.log(prediction);
        };
        return Math.max(-LIMIT, Math.min(error, LIMIT));
    }

    /** The target that would have this error, kept within the loss's domain. */
    double target(double error, double prediction) {
        double target = switch (this) {
            case ADDITIVE -> prediction + error;
            case COUNT -> Math.max(0, prediction + error * Math.sqrt(prediction));
            case RELATIVE -> Math.max(Double.MIN_NORMAL, prediction * PortableMath.exp(error));
        };
        return Math.max(-Double.MAX_VALUE, Math.min(target, Double.MAX_VALUE));
    }
}
