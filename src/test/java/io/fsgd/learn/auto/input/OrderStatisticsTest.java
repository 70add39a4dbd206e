package io.fsgd.learn.auto.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderStatisticsTest {
    private final Random random = new Random(1);

    /** The reference is the JDK's sort. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 33, 5000})
    void valuesOfAnySpreadAreSorted(int count) {
        List<DoubleSupplier> sources = List.of(
                random::nextDouble,
                () -> 7,
                () -> random.nextInt(3),
                () -> Math.exp(20 * random.nextGaussian()),
                () -> 1.7e9 + 1e-6 * random.nextDouble(),
                () -> Double.MIN_VALUE * random.nextInt(100),
                () -> Double.MAX_VALUE * (2 * random.nextDouble() - 1));
        for (DoubleSupplier source : sources) {
            double[] values = DoubleStream.generate(source).limit(count + 3).toArray();

            assertThat(OrderStatistics.sorted(values, count))
                    .isEqualTo(Arrays.stream(values, 0, count).sorted().toArray());
        }
    }
}
