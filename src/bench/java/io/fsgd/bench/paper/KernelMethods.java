package io.fsgd.bench.paper;

import io.fsgd.learn.paper.Simulation;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** Regression on one feature with the periodic Sobolev kernel of order 2, {@code 1 + Σ 2 cos(2πj(x - z)) / j⁴}. */
final class KernelMethods {
    private static final double SCALE = Math.pow(2 * Math.PI, 4) / 24;

    private KernelMethods() {}

    /** Averaged kernel SGD (Dieuleveut and Bach, 2016), with the step {@code 0.3 i^(-1/5)}. */
    static Estimate sgd(List<double[]> rows) {
        int n = rows.size();
        double[] centres = rows.stream().mapToDouble(row -> row[0]).toArray();
        double[] weights = new double[n];
        for (int i = 0; i < n; i++) {
            weights[i] = 0.3 * Math.pow(i + 1, -0.2) * (rows.get(i)[1] - value(centres, weights, i, centres[i]));
        }
        for (int i = 0; i < n; i++) {
            weights[i] *= (n - i) / (n + 1.0);
        }
        return new Estimate(row -> value(centres, weights, n, row[0]), 16L * n);
    }

    /** Kernel ridge regression, with the penalty {@code 0.1 n^(1/5)}. */
    static Estimate ridge(List<double[]> rows) {
        int n = rows.size();
        double[] centres = rows.stream().mapToDouble(row -> row[0]).toArray();
        double[][] gram = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                gram[i][j] = kernel(centres[i], centres[j]);
            }
            gram[i][i] += 0.1 * Math.pow(n, 0.2);
        }
        double[] weights = new CholeskyDecomposition(new Array2DRowRealMatrix(gram, false))
                .getSolver()
                .solve(new ArrayRealVector(
                        rows.stream().mapToDouble(row -> row[1]).toArray()))
                .toArray();
        return new Estimate(row -> value(centres, weights, n, row[0]), 8L * n * n);
    }

    private static double value(double[] centres, double[] weights, int count, double x) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += weights[i] * kernel(centres[i], x);
        }
        return sum;
    }

    private static double kernel(double x, double z) {
        return 1 - SCALE * Simulation.bernoulli(Math.abs(x - z));
    }
}
