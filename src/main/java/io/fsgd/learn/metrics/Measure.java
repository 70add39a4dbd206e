package io.fsgd.learn.metrics;

import io.fsgd.learn.loss.GammaLoss;
import io.fsgd.learn.loss.HuberLoss;
import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.PoissonLoss;
import io.fsgd.learn.loss.QuantileLoss;
import io.fsgd.learn.loss.SquaredLoss;

/** The figure in which a loss is usually reported, and a second one that helps to read it. */
enum Measure {
    RMSE("rmse", "mae"),
    LOG_LOSS("logLoss", "accuracy"),
    DEVIANCE("deviance", "mae"),
    PINBALL("pinballLoss", "fractionBelow"),
    /** For a Huber loss whose threshold the learner moves, which would make its values incomparable over time. */
    MAE("mae", "fractionBelow"),
    HUBER("huberLoss", "mae");

    final String label;
    final String otherLabel;

    Measure(String label, String otherLabel) {
        this.label = label;
        this.otherLabel = otherLabel;
    }

    static Measure of(Loss loss) {
        if (loss instanceof SquaredLoss) {
            return RMSE;
        } else if (loss instanceof LogisticLoss) {
            return LOG_LOSS;
        } else if (loss instanceof PoissonLoss || loss instanceof GammaLoss) {
            return DEVIANCE;
        } else if (loss instanceof QuantileLoss) {
            return PINBALL;
        } else if (loss instanceof HuberLoss huber) {
            return huber.delta() == null ? MAE : HUBER;
        }
        throw new IllegalArgumentException("No measure is registered for the loss " + loss.name());
    }

    /** One row's part in the mean. */
    double value(Loss loss, double y, double eta) {
        if (this == RMSE) {
            return (y - eta) * (y - eta);
        }
        return this == MAE ? Math.abs(y - eta) : loss.value(y, eta);
    }

    /** One row's part in the second figure, which is a plain mean. */
    double other(Loss loss, double y, double eta) {
        if (this == RMSE || this == HUBER) {
            return Math.abs(y - eta);
        } else if (this == DEVIANCE) {
            return Math.abs(y - loss.response(eta));
        } else if (this == LOG_LOSS) {
            return (eta > 0) == (y > 0.5) ? 1 : 0;
        }
        return y <= eta ? 1 : 0;
    }

    /** The figure for a mean of {@link #value}. */
    double report(double mean) {
        return this == RMSE ? Math.sqrt(mean) : this == DEVIANCE ? 2 * mean : mean;
    }
}
