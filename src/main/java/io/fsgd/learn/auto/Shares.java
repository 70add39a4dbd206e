package io.fsgd.learn.auto;

/** Moments of a table's values over the data seen. */
final class Shares {
    private Shares() {}

    /** Some counts, as shares of all rows. */
    static double[] of(double[] counts, int at, int size) {
        double total = 0;
        for (int i = 0; i < size; i++) {
            total += counts[at + i];
        }
        double[] shares = new double[size];
        for (int i = 0; i < size && total > 0; i++) {
            shares[i] = counts[at + i] / total;
        }
        return shares;
    }

    static double mean(double[] shares, double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += shares[i] * values[i];
        }
        return sum;
    }

    /** The standard deviation of values that are centred already. */
    static double deviation(double[] shares, double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += shares[i] * values[i] * values[i];
        }
        return Math.sqrt(Math.min(sum, Double.MAX_VALUE));
    }
}
