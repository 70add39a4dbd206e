package io.fsgd.learn.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The losses that the auto learner minimises once it has estimated their constants. */
class EstimatedConstantsTest {
    private static final int ROWS = 20_000;

    private final Random random = new Random(1);

    private static double[] estimate(Loss loss, double[] y, double eta) {
        double[] etas = DoubleStream.generate(() -> eta).limit(y.length).toArray();
        double[] weights = DoubleStream.generate(() -> 1).limit(y.length).toArray();
        return loss.estimateConstants(new Residuals(y, etas, weights, 0));
    }

    private double[] normal(double deviation) {
        return DoubleStream.generate(() -> deviation * random.nextGaussian())
                .limit(ROWS)
                .toArray();
    }

    /** Geometric counts with mean 3, whose variance is {@code mean + mean²}. */
    private double[] counts() {
        return random.doubles(ROWS)
                .map(u -> Math.floor(Math.log(1 - u) / Math.log(0.75)))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"huber,", "quantile, 0.8", "negative-binomial,"})
    void theGradientIsTheSlopeOfTheValueAndTheInformationIsPositive(String name, Double quantile) {
        Loss given = Losses.of(name, quantile, null);
        Loss loss = given.withConstants(estimate(given, counts(), 1.1));

        for (int trial = 0; trial < 300; trial++) {
            double y = random.nextInt(6);
            double eta = random.nextDouble(-2, 5);
            double slope = (loss.value(y, eta + 1e-6) - loss.value(y, eta - 1e-6)) / 2e-6;
            assertThat(loss.gradient(y, eta)).isCloseTo(slope, within(1e-5));
            assertThat(loss.information(y, eta)).isFinite().isPositive();
        }
    }

    @Test
    void hubersThresholdIsAboutHisUsualMultipleOfTheNoise() {
        Loss given = Losses.of("huber", null, null);

        Loss loss = given.withConstants(estimate(given, normal(7), 0));

        assertThat(loss.gradient(0, 1000)).isCloseTo(1.345 * 7, withinPercentage(5));
    }

    @Test
    void theSmoothedQuantileLossIsLeastAtAboutTheQuantile() {
        Loss given = Losses.of("quantile", 0.9, null);
        double[] y = normal(1);

        Loss loss = given.withConstants(estimate(given, y, 1.2816));

        assertThat(Arrays.stream(y)
                        .map(target -> loss.gradient(target, 1.2816 - 0.07))
                        .sum())
                .isNegative();
        assertThat(Arrays.stream(y)
                        .map(target -> loss.gradient(target, 1.2816 + 0.07))
                        .sum())
                .isPositive();
    }

    @Test
    void theNegativeBinomialsDispersionIsFound() {
        Loss given = Losses.of("negative-binomial", null, null);

        Loss loss = given.withConstants(estimate(given, counts(), Math.log(3)));

        // The information of a row is its squared mean over its variance.
        assertThat(loss.information(3, Math.log(3))).isCloseTo(9.0 / 12, withinPercentage(5));
    }
}
