package io.fsgd.learn.auto.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SampleTest {
    private static final int ROWS = 100_000;
    private static final int CAPACITY = 2000;

    /** The numbers of the rows in the sample, in ascending order. */
    private static double[] sampled(int rowsAtATime, double memory) {
        RowBuffer sample = new RowBuffer(1);
        for (int from = 0; from < ROWS; from += rowsAtATime) {
            RowBuffer recent = new RowBuffer(1);
            for (int number = from; number < from + rowsAtATime; number++) {
                recent.add(new double[] {number, 0, 1, 1, 0});
            }
            sample = Sample.merged(sample, recent, from + rowsAtATime, memory, CAPACITY);
        }
        return Arrays.stream(sample.column(0), 0, sample.size()).sorted().toArray();
    }

    @Test
    void theSampleIsUniformOverTheStreamHoweverItIsCut() {
        double[] numbers = sampled(500, Double.POSITIVE_INFINITY);

        assertThat(numbers)
                .hasSize(CAPACITY)
                .doesNotHaveDuplicates()
                .isEqualTo(sampled(25_000, Double.POSITIVE_INFINITY));
        // Kolmogorov's statistic passes this bound once in a hundred uniform samples.
        for (int i = 0; i < CAPACITY; i++) {
            assertThat(numbers[i] / ROWS).isCloseTo((i + 0.5) / CAPACITY, within(1.63 / Math.sqrt(CAPACITY)));
        }
    }

    @Test
    void withAMemoryTheMeanAgeOfItsRowsIsThatMemory() {
        assertThat(ROWS - Arrays.stream(sampled(5000, 10_000)).average().orElseThrow())
                .isCloseTo(10_000, within(700.0));
    }
}
