package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.Kernel;

/** The basis functions at one row: every smooth one, and the few local ones that are not zero there. */
final class BasisRow {
    final double[] smooth;
    /** Where the smooth functions' coefficients begin. */
    final int smoothAt;

    final int[] indexes;
    final double[] values;
    /** How many local functions come first whose rows are counted: the constant, and each term's finest. */
    final int counted;

    BasisRow(int smoothAt, int smoothSize, int counted, int locals) {
        this.smooth = new double[smoothSize];
        this.smoothAt = smoothAt;
        this.indexes = new int[locals];
        this.values = new double[locals];
        this.counted = counted;
        values[0] = 1;
    }

    double dot(double[] coefficients) {
        double sum = Kernel.LOOPS.dot(smooth, 0, coefficients, smoothAt, smooth.length);
        for (int e = 0; e < indexes.length; e++) {
            sum += coefficients[indexes[e]] * values[e];
        }
        return sum;
    }

    /** How far a step of 1 at these rates moves the prediction for this row. */
    double energy(double[] rates) {
        double sum = Kernel.LOOPS.energy(smooth, rates, smoothAt, smooth.length);
        for (int e = 0; e < indexes.length; e++) {
            sum += rates[indexes[e]] * values[e] * values[e];
        }
        return sum;
    }

    void step(double[] coefficients, double scale, double[] rates) {
        Kernel.LOOPS.step(coefficients, scale, rates, smoothAt, smooth, smooth.length);
        for (int e = 0; e < indexes.length; e++) {
            coefficients[indexes[e]] += scale * rates[indexes[e]] * values[e];
        }
    }
}
