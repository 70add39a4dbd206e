package io.fsgd.learn.fitted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KnotsTest {
    private final Random random = new Random(1);

    /** The knots crowd near 0, so that many share a bucket of the guide. */
    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "300, 0", "1, 1", "2, 1", "300, 1"})
    void placesAreThoseOfALinearSearch(int count, double period) {
        double[] at = random.doubles(count).map(u -> Math.pow(u, 4)).sorted().toArray();
        double[] values = DoubleStream.concat(
                        Arrays.stream(at), random.doubles(500).map(u -> u * u))
                .toArray();
        Knots knots = new Knots(at, period);
        int[] slots = new int[values.length];
        double[] fractions = new double[values.length];

        knots.locate(values, 0, 1, values.length, slots, fractions);

        for (int i = 0; i < values.length; i++) {
            double expected = place(at, period, values[i]);
            assertThat(knots.place(values[i])).isCloseTo(expected, within(1e-9));
            assertThat(slots[i] + fractions[i]).isCloseTo(expected, within(1e-9));
        }
        assertThat(knots.place(Double.NaN)).isZero();
    }

    private static double place(double[] at, double period, double value) {
        double x = value >= at[0] ? value : period > 0 ? value + period : at[0];
        int below = (int) Arrays.stream(at).filter(knot -> knot <= x).count();
        if (below == at.length && (period == 0 || at.length == 1)) {
            return below;
        }
        double next = below < at.length ? at[below] : at[0] + period;
        return below + (x - at[below - 1]) / (next - at[below - 1]);
    }
}
