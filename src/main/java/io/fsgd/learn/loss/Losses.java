package io.fsgd.learn.loss;

import io.fsgd.learn.InvalidSpecException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The losses that a definition can name. */
public final class Losses {
    /** The default comes first. */
    public static final List<String> NAMES = List.of(
            "squared",
            "logistic",
            "poisson",
            "gamma",
            "huber",
            "quantile",
            "multinomial",
            "tweedie",
            "negative-binomial");

    /** The loss to which each option belongs. */
    private static final Map<String, String> OWNERS =
            Map.of("quantile", "quantile", "delta", "huber", "power", "tweedie");

    private Losses() {}

    /** The loss of a definition that gives no {@code power}. */
    public static Loss of(String name, @Nullable Double quantile, @Nullable Double delta) {
        return of(name, quantile, delta, null);
    }

    /**
     * The loss of a definition.
     *
     * @throws InvalidSpecException if the name is unknown, or an option is missing, out of range or for another loss
     */
    public static Loss of(String name, @Nullable Double quantile, @Nullable Double delta, @Nullable Double power) {
        Map<String, @Nullable Double> unused = new TreeMap<>();
        unused.put("quantile", quantile);
        unused.put("delta", delta);
        unused.put("power", power);
        Loss loss = switch (name) {
            case "squared" -> new SquaredLoss();
            case "logistic" -> new LogisticLoss();
            case "poisson" -> new PoissonLoss();
            case "gamma" -> new GammaLoss();
            case "huber" -> new HuberLoss(unused.remove("delta"));
            case "quantile" -> new QuantileLoss(required(unused.remove("quantile")));
            case "multinomial" -> new MultinomialLoss();
            case "tweedie" ->
                new TweedieLoss(Objects.requireNonNullElse(unused.remove("power"), TweedieLoss.DEFAULT_POWER));
            case "negative-binomial" -> new NegativeBinomialLoss(NegativeBinomialLoss.FIRST_DISPERSION);
            default ->
                throw new InvalidSpecException(
                        "'loss' is '" + name + "'; give one of " + String.join(", ", NAMES) + ".");
        };
        unused.forEach((option, value) -> {
            if (value != null) {
                throw new InvalidSpecException("'" + option + "' applies only to the " + OWNERS.get(option)
                        + " loss, and this model's loss is " + name + ".");
            }
        });
        return loss;
    }

    private static double required(@Nullable Double quantile) {
        if (quantile == null) {
            throw new InvalidSpecException("The quantile loss needs 'quantile', between 0 and 1, such as 0.9.");
        }
        return quantile;
    }
}
