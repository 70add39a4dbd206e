package io.fsgd.learn.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelTest {

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e9})
    void everyTaskRunsOnceEvenBesideAnother(double work) {
        AtomicIntegerArray runs = new AtomicIntegerArray(5);
        for (int round = 1; round <= 500; round++) {
            Parallel.beside(work, () -> runs.incrementAndGet(4), () -> Parallel.run(4, work, runs::incrementAndGet));
            for (int task = 0; task < runs.length(); task++) {
                assertThat(runs.get(task)).isEqualTo(round);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e9})
    void aFailureOfEitherTaskReachesTheCaller(double work) {
        Runnable failing = () -> {
            throw new ArithmeticException();
        };

        assertThatThrownBy(() -> Parallel.beside(work, failing, () -> {})).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> Parallel.beside(work, () -> {}, failing)).isInstanceOf(ArithmeticException.class);
    }
}
