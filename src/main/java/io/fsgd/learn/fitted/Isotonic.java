package io.fsgd.learn.fitted;

/** Weighted isotonic regression, by pooling adjacent violators. It takes time linear in the number of values. */
public final class Isotonic {
    /** A value with no weight counts this little, relative to the heaviest, so that it gives way to all the others. */
    private static final double LEAST_WEIGHT = 1e-9;

    private Isotonic() {}

    /**
     * Replaces {@code values[from]} to {@code values[to - 1]} by the nearest monotone sequence in weighted least
     * squares. That keeps their weighted mean, and changes no bit of a sequence that is in order already.
     *
     * @param weights not negative, and indexed like the values
     * @param sign 1 for a sequence that never falls, or -1 for one that never rises
     */
    public static void project(double[] values, double[] weights, int from, int to, int sign) {
        double heaviest = 0;
        for (int i = from; i < to; i++) {
            heaviest = Math.max(heaviest, weights[i]);
        }
        // A stack of pooled runs, each with its mean, its weight and where it starts.
        double[] means = new double[to - from];
        double[] totals = new double[to - from];
        int[] starts = new int[to - from];
        int runs = 0;
        for (int i = from; i < to; i++) {
            double mean = values[i];
            double total = heaviest > 0 ? Math.max(weights[i] / heaviest, LEAST_WEIGHT) : 1;
            int start = i;
            while (runs > 0 && sign * means[runs - 1] > sign * mean) {
                runs--;
                total += totals[runs];
                mean += totals[runs] / total * (means[runs] - mean);
                start = starts[runs];
            }
            means[runs] = mean;
            totals[runs] = total;
            starts[runs++] = start;
        }
        for (int i = to - 1; i >= from; i--) {
            values[i] = means[runs - 1];
            runs -= i == starts[runs - 1] ? 1 : 0;
        }
    }
}
