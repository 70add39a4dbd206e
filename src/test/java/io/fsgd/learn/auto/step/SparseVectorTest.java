package io.fsgd.learn.auto.step;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseVectorTest {
    private static final int LENGTH = 500;

    private static double[] dense(SparseVector vector) {
        return IntStream.range(0, LENGTH).mapToDouble(vector::get).toArray();
    }

    @Test
    void behavesAsAnArrayAndLeavesItsCopiesAndSavedStatesAlone() {
        Random random = new Random(1);
        SparseVector vector = new SparseVector();
        double[] array = new double[LENGTH];
        List<SparseVector> copies = new ArrayList<>();
        List<State> states = new ArrayList<>();
        List<double[]> expected = new ArrayList<>();
        for (int change = 1; change <= 400; change++) {
            int index = random.nextInt(LENGTH);
            vector.add(index, change);
            array[index] += change;
            if (change % 70 == 0) {
                vector.scale(0.5);
                Arrays.setAll(array, j -> array[j] / 2);
            }
            if (change % 25 == 0) {
                copies.add(vector.copy());
                states.add(vector.state());
                expected.add(array.clone());
            }
        }

        for (int i = 0; i < expected.size(); i++) {
            assertThat(dense(copies.get(i))).isEqualTo(expected.get(i));
            assertThat(dense(SparseVector.restore(states.get(i), LENGTH, 0))).isEqualTo(expected.get(i));
        }
        vector.addTo(array, -1);
        assertThat(array).containsOnly(0);
    }

    @Test
    void aChangeRenewsOneSavedChunk() {
        SparseVector vector = SparseVector.of(new Random(1).doubles(LENGTH).toArray());
        List<State> before = vector.state().children("chunks");

        vector.add(100, 1);

        assertThat(vector.state().children("chunks"))
                .filteredOn(chunk -> !before.contains(chunk))
                .hasSize(1);
    }
}
