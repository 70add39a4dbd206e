package io.fsgd.learn.auto.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class CholeskyTest {
    private final Random random = new Random(1);

    /** The reference is an LU decomposition. */
    @Test
    void solvesAndInvertsASingularGramMatrixWithItsPenalties() {
        int size = 23;
        DMatrixRMaj rows = RandomMatrices_DDRM.rectangle(15, size, random);
        DMatrixRMaj gram = CommonOps_DDRM.multTransA(rows, rows, null);
        double[] penalties = random.doubles(size, 0.1, 2).toArray();
        double[] right = random.doubles(size).toArray();
        DMatrixRMaj inverse = CommonOps_DDRM.add(gram, CommonOps_DDRM.diag(penalties), null);
        double logDeterminant = Math.log(CommonOps_DDRM.det(inverse));
        CommonOps_DDRM.invert(inverse);

        Cholesky factor = new Cholesky(gram.get2DData(), penalties);

        assertThat(factor.solve(right))
                .containsExactly(CommonOps_DDRM.mult(inverse, new DMatrixRMaj(right), null).data, within(1e-9));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                assertThat(factor.covariance(i, j)).isCloseTo(inverse.get(i, j), within(1e-9));
            }
        }
        assertThat(factor.logDeterminantOverPenalties())
                .isCloseTo(
                        logDeterminant - Arrays.stream(penalties).map(Math::log).sum(), within(1e-8));
    }

    @Test
    void aVariableWithAnInfinitePenaltyStaysAtZero() {
        Cholesky factor = new Cholesky(new double[][] {{3}, {2, 3}}, new double[] {Double.POSITIVE_INFINITY, 1});

        assertThat(factor.solve(new double[] {5, 8})).containsExactly(new double[] {0, 2}, within(1e-9));
    }

    @Test
    void aMatrixThatIsNotPositiveDefiniteStillGivesADirectionOfDescent() {
        double[] step = new Cholesky(new double[][] {{1}, {1.001, 1}}, new double[2]).solve(new double[] {1, -1});

        assertThat(step[0] - step[1]).isFinite().isPositive();
    }
}
