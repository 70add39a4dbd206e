package io.fsgd.learn.auto;

import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.Losses;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** A loss, with a distribution of targets whose best prediction under that loss is known. */
enum Family {
    SQUARED("squared", 1),
    /** Student's t with 3 degrees of freedom. */
    HUBER("huber", 1.25),
    /** The 0.8 quantile of normal noise. */
    QUANTILE("quantile", 1.43),
    LOGISTIC("logistic", 2.15),
    POISSON("poisson", 1),
    /** With a shape of 1, which is the exponential distribution. */
    GAMMA("gamma", 1),
    /** A Poisson number of exponential amounts, which has the power 1.5. */
    TWEEDIE("tweedie", 1.42),
    /** With the variance {@code mean + mean²}. */
    NEGATIVE_BINOMIAL("negative-binomial", 1.42);

    private final String name;
    private final double noise;

    Family(String name, double noise) {
        this.name = name;
        this.noise = noise;
    }

    Loss loss() {
        return Losses.of(name, this == QUANTILE ? 0.8 : null, null);
    }

    /** The standard error of one coefficient that is estimated from this many rows, near 0 on the link scale. */
    double standardError(int rows) {
        return noise / Math.sqrt(rows);
    }

    List<double[]> rows(Random random, int count, Supplier<double[]> features, ToDoubleFunction<double[]> truth) {
        return Streams.draw(count, () -> {
            double[] x = features.get();
            return Streams.row(draw(random, truth.applyAsDouble(x)), x);
        });
    }

    /** A target for which {@code eta} is the best prediction on the link scale. */
    double draw(Random random, double eta) {
        double mean = Math.exp(eta);
        return switch (this) {
            case SQUARED -> eta + random.nextGaussian();
            case HUBER -> {
                double chiSquared = 2 * random.nextExponential() + Math.pow(random.nextGaussian(), 2);
                yield eta + random.nextGaussian() / Math.sqrt(chiSquared / 3);
            }
            case QUANTILE -> eta + random.nextGaussian() - 0.8416;
            case LOGISTIC -> random.nextDouble() < mean / (1 + mean) ? 1 : 0;
            case POISSON -> poisson(random, mean);
            case GAMMA -> mean * random.nextExponential();
            case TWEEDIE -> {
                double total = 0;
                for (int claims = poisson(random, Math.sqrt(mean)); claims > 0; claims--) {
                    total += Math.sqrt(mean) * random.nextExponential();
                }
                yield total;
            }
            case NEGATIVE_BINOMIAL -> poisson(random, mean * random.nextExponential());
        };
    }

    private static int poisson(Random random, double mean) {
        int events = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            events++;
        }
        return events;
    }
}
