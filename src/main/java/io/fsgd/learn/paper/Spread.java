package io.fsgd.learn.paper;

/** The mean and the standard deviation of a term over the data seen. */
record Spread(double mean, double deviation) {

    /** Of values that have these shares of the rows. */
    static Spread of(double[] values, double[] shares) {
        double mean = 0;
        for (int v = 0; v < values.length; v++) {
            mean += shares[v] * values[v];
        }
        double variance = 0;
        for (int v = 0; v < values.length; v++) {
            variance += shares[v] * (values[v] - mean) * (values[v] - mean);
        }
        return new Spread(mean, Math.sqrt(variance));
    }
}
