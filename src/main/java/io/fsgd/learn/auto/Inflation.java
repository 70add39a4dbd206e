package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.Kernel;
import java.util.Arrays;

/** Variance inflation factors: how much less the data says about an input's curve because others move with it. */
final class Inflation {
    /** Keeps the factors of inputs that are the same finite, at about half its inverse. */
    private static final double RIDGE = 0.005;

    static final double MOST = 1 / RIDGE;

    private static final int MAX_ROWS = 1024;
    /** Inputs are compared within groups of this many, which bounds the work. */
    private static final int GROUP = 96;

    private Inflation() {}

    /** For each input, from the correlations of the positions in the sample; 1 for an input with levels. */
    static double[] factors(Model model) {
        double[] factors = new double[model.inputs.size()];
        Arrays.fill(factors, 1);
        int rows = Math.min(model.sample.size, MAX_ROWS);
        for (int from = 0; from < model.continuous.length; from += GROUP) {
            int[] group = Arrays.copyOfRange(model.continuous, from, Math.min(from + GROUP, model.continuous.length));
            double[][] columns =
                    Arrays.stream(group).mapToObj(a -> column(model, a, rows)).toArray(double[][]::new);
            double[] diagonal = inverseDiagonal(columns);
            for (int k = 0; k < group.length; k++) {
                // Some correlation is there by chance.
                factors[group[k]] = Math.max(1, Math.min(diagonal[k] * (rows - group.length) / rows, MOST));
            }
        }
        return factors;
    }

    /** Centred and of length 1, or all zero. */
    private static double[] column(Model model, int input, int rows) {
        Axis axis = model.fit.layout.axes[input];
        double[] column = new double[Kernel.padded(rows)];
        double mean = 0;
        for (int r = 0; r < rows && axis.smooth.terms > 0; r++) {
            double position = axis.warp.position(axis.place(model.sample.value(r, input)));
            column[r] = Double.isNaN(position) ? 0.5 : position;
            mean += column[r] / rows;
        }
        for (int r = 0; r < rows; r++) {
            column[r] -= mean;
        }
        double squares = Kernel.LOOPS.dot(column, 0, column, 0, column.length);
        Model.scale(column, squares > 1e-12 ? 1 / Math.sqrt(squares) : 0);
        return column;
    }

    /** The diagonal of the inverse of the correlation matrix, by Gauss-Jordan elimination in place. */
    private static double[] inverseDiagonal(double[][] columns) {
        int n = columns.length;
        double[][] matrix = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                matrix[i][j] = Kernel.LOOPS.dot(columns[i], 0, columns[j], 0, columns[i].length);
                matrix[j][i] = matrix[i][j];
            }
            matrix[i][i] = 1 + RIDGE;
        }
        for (int pivot = 0; pivot < n; pivot++) {
            double inverse = 1 / matrix[pivot][pivot];
            matrix[pivot][pivot] = 1;
            Model.scale(matrix[pivot], inverse);
            for (int i = 0; i < n; i++) {
                if (i != pivot) {
                    double factor = matrix[i][pivot];
                    matrix[i][pivot] = 0;
                    Kernel.LOOPS.step(matrix[i], 0, -factor, matrix[pivot], 0, n);
                }
            }
        }
        double[] diagonal = new double[n];
        Arrays.setAll(diagonal, i -> matrix[i][i]);
        return diagonal;
    }
}
