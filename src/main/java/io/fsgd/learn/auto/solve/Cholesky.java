package io.fsgd.learn.auto.solve;

import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a Gram matrix plus a diagonal of penalties. A variable whose penalty is infinite stays at zero.
 *
 * <p>EJML factors the matrix; it is plain Java, so its bits are the same everywhere. The triangular solves are here
 * because they can then run along rows on the vector loops, which is several times as fast.
 */
final class Cholesky {
    private final int size;
    /** The matrix is scaled by these on both sides to a unit diagonal. */
    private final double[] scales;

    private final double[] penalties;
    private final double[] lower;
    /** Row {@code i} holds column {@code i} of the factor's inverse. */
    private double @Nullable [][] inverse;

    Cholesky(double[][] gram, double[] penalties) {
        this.penalties = penalties;
        size = penalties.length;
        scales = new double[size];
        Arrays.setAll(scales, i -> 1 / Math.sqrt(Math.max(gram[i][i], 0) + penalties[i]));
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        // Rounding can leave the matrix a little short of positive definite. The last try is a diagonal one.
        for (double ridge = 1e-13; ; ridge *= 1000) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < i; j++) {
                    double entry = ridge < 1 ? gram[i][j] * scales[i] * scales[j] : 0;
                    matrix.unsafe_set(i, j, entry);
                    matrix.unsafe_set(j, i, entry);
                }
                matrix.unsafe_set(i, i, 1 + Math.min(ridge, 1));
            }
            if (new CholeskyDecompositionInner_DDRM(true).decompose(matrix) || ridge >= 1) {
                break;
            }
        }
        lower = matrix.data;
    }

    double[] solve(double[] right) {
        double[] x = Vectors.product(right, 0, scales, 0, size);
        forward(x, 0);
        for (int i = size - 1; i >= 0; i--) {
            x[i] /= lower[i * size + i];
            Vectors.add(x, 0, -x[i], lower, i * size, i);
        }
        return Vectors.product(x, 0, scales, 0, size);
    }

    /** An entry of the inverse, for {@code j <= i}. */
    double covariance(int i, int j) {
        if (inverse == null) {
            inverse = new double[size][size];
            for (int column = 0; column < size; column++) {
                inverse[column][column] = 1;
                forward(inverse[column], column);
            }
        }
        return scales[i] * scales[j] * Vectors.dot(inverse[i], i, inverse[j], i, size - i);
    }

    /** The least share of a variable's diagonal entry that those before it leave unexplained. */
    double leastNovelty() {
        double least = 1;
        for (int i = 0; i < size; i++) {
            least = Math.min(least, lower[i * size + i] * lower[i * size + i]);
        }
        return least;
    }

    /** The log determinant of the matrix, less that of the penalties alone, which must be finite. */
    double logDeterminantOverPenalties() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * PortableMath.log(lower[i * size + i] / scales[i]) - PortableMath.log(penalties[i]);
        }
        return sum;
    }

    /** Forward substitution on a vector that is zero before {@code from}. */
    private void forward(double[] x, int from) {
        for (int i = from; i < size; i++) {
            x[i] = (x[i] - Vectors.dot(lower, i * size + from, x, from, i - from)) / lower[i * size + i];
        }
    }
}
