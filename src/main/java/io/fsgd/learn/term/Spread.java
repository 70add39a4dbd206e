package io.fsgd.learn.term;

/** The mean and the standard deviation of a term over the data seen. */
public record Spread(double mean, double deviation) {

    /** Some counts of rows, as shares of their sum. */
    public static double[] shares(double[] counts, int at, int size) {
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

    /** Of values that have these shares of the rows. */
    public static Spread of(double[] values, double[] shares) {
        double mean = 0;
        for (int v = 0; v < values.length; v++) {
            mean += shares[v] * values[v];
        }
        double variance = 0;
        for (int v = 0; v < values.length; v++) {
            variance += shares[v] * (values[v] - mean) * (values[v] - mean);
        }
        return new Spread(mean, Math.sqrt(Math.min(variance, Double.MAX_VALUE)));
    }
}
