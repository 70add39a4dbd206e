package io.fsgd.learn.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FourDotsTest {
    @Test
    void bothKindsOfLoopsAddTheBitsOfFourSingleProducts() throws ReflectiveOperationException {
        Random random = new Random(1);
        double[] a = random.doubles(72).toArray();
        double[][] columns = new double[6][];
        Arrays.setAll(columns, c -> random.doubles(72, -1, 1).toArray());
        double[] expected = {1, 2, 3, 4, 5};
        for (int c = 0; c < 4; c++) {
            expected[1 + c] += new ScalarLoops().dot(a, 8, columns[2 + c], 8, 56);
        }

        for (Loops loops : List.of(new ScalarLoops(), Kernel.vectorLoops())) {
            double[] sums = {1, 2, 3, 4, 5};
            loops.fourDots(a, columns, 2, 8, 56, sums, 1);
            assertThat(sums).isEqualTo(expected);
        }
    }
}
