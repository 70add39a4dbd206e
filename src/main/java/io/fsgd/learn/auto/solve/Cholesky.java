package io.fsgd.learn.auto.solve;

import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a Gram matrix plus a diagonal of penalties. A variable whose penalty is infinite stays at zero.
 *
 * <p>The matrix is factored as {@code LᵀL} with {@code L} lower triangular, from the last variable to the first. Every
 * inner loop then runs along the start of a row and is vectorised. That makes it faster than EJML's, which is the
 * tests' reference.
 */
final class Cholesky {
    /** The rows of the factor's inverse are padded with zeros, so that this many at a time have one length. */
    private static final int BAND = 8;

    private final int size;
    /** The matrix is scaled by these on both sides to a unit diagonal. */
    private final double[] scales;

    private final double[] penalties;
    private final double[][] lower;
    private double @Nullable [][] inverse;

    /** From the lower triangle of a Gram matrix. */
    Cholesky(double[][] gram, double[] penalties) {
        this.penalties = penalties;
        size = penalties.length;
        scales = new double[size];
        Arrays.setAll(scales, i -> 1 / Math.sqrt(Math.max(gram[i][i], 0) + penalties[i]));
        lower = new double[size][];
        // Rounding can leave the matrix a little short of positive definite. The last try is a diagonal one.
        double ridge = 1e-13;
        while (!factor(gram, Math.min(ridge, 1))) {
            ridge *= 1000;
        }
    }

    double[] solve(double[] right) {
        double[] x = Vectors.product(right, 0, scales, 0, size);
        for (int i = size - 1; i >= 0; i--) {
            x[i] /= lower[i][i];
            Vectors.add(x, 0, -x[i], lower[i], 0, i);
        }
        for (int i = 0; i < size; i++) {
            x[i] = (x[i] - Vectors.dot(lower[i], 0, x, 0, i)) / lower[i][i];
        }
        return Vectors.product(x, 0, scales, 0, size);
    }

    /** An entry of the inverse, for {@code j <= i}. */
    double covariance(int i, int j) {
        if (inverse == null) {
            inverse = inverted();
        }
        return scales[i] * scales[j] * Vectors.dot(inverse[j], inverse[i]);
    }

    /** The least share of a variable's diagonal entry that those after it leave unexplained. */
    double leastNovelty() {
        double least = 1;
        for (int i = 0; i < size; i++) {
            least = Math.min(least, lower[i][i] * lower[i][i]);
        }
        return least;
    }

    /** The log determinant of the matrix, less that of the penalties alone, which must be finite. */
    double logDeterminantOverPenalties() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * PortableMath.log(lower[i][i] / scales[i]) - PortableMath.log(penalties[i]);
        }
        return sum;
    }

    /** Factors the scaled matrix plus a ridge, and says whether that is positive definite. */
    private boolean factor(double[][] gram, double ridge) {
        double[] column = new double[size];
        for (int i = size - 1; i >= 0; i--) {
            double[] row = new double[i + 1];
            double[] given = gram[i];
            double scale = scales[i];
            for (int j = 0; j < i && ridge < 1; j++) {
                row[j] = given[j] * scale * scales[j];
            }
            row[i] = 1 + ridge;
            for (int k = i + 1; k < size; k++) {
                column[k] = -lower[k][i];
            }
            Vectors.addRows(row, i + 1, column, lower, i + 1, size);
            if (!(row[i] > 0)) {
                return false;
            }
            Vectors.scale(row, 1 / Math.sqrt(row[i]));
            lower[i] = row;
        }
        return true;
    }

    /** The inverse of the factor, by forward substitution on whole rows. */
    private double[][] inverted() {
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] row = new double[(i / BAND + 1) * BAND];
            for (int from = 0; from < i; from += BAND) {
                Vectors.addRows(row, from + BAND, lower[i], rows, from, Math.min(from + BAND, i));
            }
            row[i] = -1;
            Vectors.scale(row, -1 / lower[i][i]);
            rows[i] = row;
        }
        return rows;
    }
}
