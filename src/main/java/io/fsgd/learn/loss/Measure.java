package io.fsgd.learn.loss;

/** The figure in which a loss is usually reported, and a second one that helps to read it. */
public enum Measure {
    RMSE("rmse", "mae"),
    LOG_LOSS("logLoss", "accuracy"),
    DEVIANCE("deviance", "mae"),
    /** For a count whose dispersion the learner moves, which would make its own deviance incomparable over time. */
    POISSON_DEVIANCE("poissonDeviance", "mae"),
    PINBALL("pinballLoss", "fractionBelow"),
    /** For a Huber loss whose threshold the learner moves, which would make its values incomparable over time. */
    MAE("mae", "fractionBelow"),
    HUBER("huberLoss", "mae");

    private static final Loss POISSON = new PoissonLoss();

    private final String label;
    private final String otherLabel;

    Measure(String label, String otherLabel) {
        this.label = label;
        this.otherLabel = otherLabel;
    }

    /** The name of the figure in metrics. */
    public String label() {
        return label;
    }

    /** The name of the second figure. */
    public String otherLabel() {
        return otherLabel;
    }

    /** One row's part in the mean. A share of ones is scored as the mean of the cases that it stands for. */
    public double value(Loss loss, double y, double eta) {
        if (this == RMSE) {
            return (y - eta) * (y - eta);
        } else if (this == LOG_LOSS && y > 0 && y < 1) {
            return y * loss.value(1, eta) + (1 - y) * loss.value(0, eta);
        } else if (this == POISSON_DEVIANCE) {
            return POISSON.value(y, eta);
        }
        return this == MAE ? Math.abs(y - eta) : loss.value(y, eta);
    }

    /** One row's part in the second figure, which is a plain mean; {@code prediction} is the response to {@code eta}. */
    public double other(double y, double eta, double prediction) {
        if (this == LOG_LOSS) {
            return eta > 0 ? y : 1 - y;
        } else if (this == PINBALL || this == MAE) {
            return y <= eta ? 1 : 0;
        }
        return Math.abs(y - prediction);
    }

    /** The figure for a mean of {@link #value}. */
    public double report(double mean) {
        return this == RMSE ? Math.sqrt(mean) : this == DEVIANCE || this == POISSON_DEVIANCE ? 2 * mean : mean;
    }
}
