package io.fsgd.learn.loss;

import io.fsgd.learn.InvalidSpecException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The losses that a definition can name. */
public final class Losses {
    /** The default comes first. */
    public static final List<String> NAMES = List.of("squared", "logistic", "poisson", "gamma", "huber", "quantile");

    private Losses() {}

    /**
     * The loss of a definition.
     *
     * @throws InvalidSpecException if the name is unknown, or an option is missing, out of range or for another loss
     */
    public static Loss of(String name, @Nullable Double quantile, @Nullable Double delta) {
        Loss loss = switch (name) {
            case "squared" -> new SquaredLoss();
            case "logistic" -> new LogisticLoss();
            case "poisson" -> new PoissonLoss();
            case "gamma" -> new GammaLoss();
            case "huber" -> new HuberLoss(delta);
            case "quantile" -> new QuantileLoss(required(quantile));
            default ->
                throw new InvalidSpecException(
                        "'loss' is '" + name + "'; give one of " + String.join(", ", NAMES) + ".");
        };
        if (quantile != null && !(loss instanceof QuantileLoss)) {
            throw inapplicable("quantile", "quantile", name);
        }
        if (delta != null && !(loss instanceof HuberLoss)) {
            throw inapplicable("delta", "huber", name);
        }
        return loss;
    }

    private static double required(@Nullable Double quantile) {
        if (quantile == null) {
            throw new InvalidSpecException("The quantile loss needs 'quantile', between 0 and 1, such as 0.9.");
        }
        return quantile;
    }

    private static InvalidSpecException inapplicable(String option, String owner, String name) {
        return new InvalidSpecException(
                "'" + option + "' applies only to the " + owner + " loss, and this model's loss is " + name + ".");
    }
}
