package io.fsgd.learn.watch;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A test of whether a feature's recent values come from the distribution of its earlier ones.
 *
 * <p>Numbers get Kuiper's two-sample test, which notices a change of spread as well as a shift, and levels get
 * Pearson's chi-squared test. A missing value counts as a value of its own. Neighbouring rows of a time series say
 * nearly the same thing, so the sizes of the samples are reduced by {@code (1 - r) / (1 + r)}, where {@code r} is the
 * serial correlation of the recent values.
 *
 * @param distance see {@link io.fsgd.learn.metrics.Drift}
 * @param pValue approximate, and too large rather than too small
 */
record Comparison(double distance, double pValue) {

    /**
     * Compares numbers.
     *
     * @param recent in the order in which they came
     * @param population how many values the earlier ones were sampled from
     */
    static Comparison ofNumbers(double[] earlier, double[] recent, long population) {
        double[] before = sorted(earlier);
        double[] after = sorted(recent);
        double above = 0;
        double below = 0;
        for (int i = 0, j = 0; i < before.length && j < after.length; ) {
            double value = Double.compare(before[i], after[j]) < 0 ? before[i] : after[j];
            i = countUpTo(before, value, true);
            j = countUpTo(after, value, true);
            double gap = (double) i / before.length - (double) j / after.length;
            above = Math.max(above, gap);
            below = Math.max(below, -gap);
        }
        double distance = above + below;
        double size = effectiveSize(earlier.length, recent.length, population, rankCorrelation(recent, after));
        double squared = size * distance * distance;
        return new Comparison(distance, squared < 1 ? 1 : 2 * (4 * squared - 1) * StrictMath.exp(-2 * squared));
    }

    /** Compares levels. Those that occur only once are pooled, so that ids that are new in every row are steady. */
    static Comparison ofLevels(double[] earlier, double[] recent, long population) {
        Map<Double, int[]> counts = new HashMap<>();
        Arrays.stream(earlier).forEach(level -> counts.computeIfAbsent(level, key -> new int[2])[0]++);
        Arrays.stream(recent).forEach(level -> counts.computeIfAbsent(level, key -> new int[2])[1]++);
        int[] pooled = new int[2];
        double concentration = 0;
        for (int[] count : counts.values()) {
            concentration += (double) count[1] * count[1] / ((double) recent.length * recent.length);
            if (count[0] + count[1] == 1) {
                pooled[count[1]]++;
            }
        }
        counts.put(Double.POSITIVE_INFINITY, pooled);
        double distance = 0;
        double divergence = 0;
        int freedom = -1;
        for (int[] count : counts.values()) {
            if (count[0] + count[1] > 1) {
                double gap = (double) count[0] / earlier.length - (double) count[1] / recent.length;
                distance += Math.abs(gap) / 2;
                divergence += gap * gap * (earlier.length + recent.length) / (count[0] + count[1]);
                freedom++;
            }
        }
        double correlation = concentration < 1 ? (shareRepeated(recent) - concentration) / (1 - concentration) : 0;
        double chiSquared = divergence * effectiveSize(earlier.length, recent.length, population, correlation);
        if (freedom < 1 || chiSquared <= freedom) {
            return new Comparison(distance, 1);
        }
        // Wilson and Hilferty's cube root is nearly normal, and the normal tail is below half its density's kernel.
        double variance = 2.0 / (9 * freedom);
        double z = (StrictMath.cbrt(chiSquared / freedom) - 1 + variance) / Math.sqrt(variance);
        return new Comparison(distance, StrictMath.exp(-z * z / 2) / 2);
    }

    /** {@code nm / (n + m)} for the numbers of independent values that the two samples are worth. */
    private static double effectiveSize(int earlier, int recent, long population, double correlation) {
        // The estimate of a strong correlation from a short series is too low by about this much (Kendall, 1954).
        double r = Math.max(0, Math.min(correlation + (1 + 3 * correlation) / recent, 0.999));
        double worth = (1 - r) / (1 + r);
        return 1 / (1 / Math.min(earlier, worth * (double) population) + 1 / (worth * recent));
    }

    private static double rankCorrelation(double[] series, double[] sorted) {
        double squares = 0;
        double products = 0;
        double last = 0;
        for (double value : series) {
            double rank = countUpTo(sorted, value, false) + countUpTo(sorted, value, true) - sorted.length;
            squares += rank * rank;
            products += rank * last;
            last = rank;
        }
        return squares > 0 ? products / squares : 0;
    }

    private static double shareRepeated(double[] series) {
        int repeats = 0;
        for (int i = 1; i < series.length; i++) {
            repeats += Double.compare(series[i], series[i - 1]) == 0 ? 1 : 0;
        }
        return repeats / (series.length - 1.0);
    }

    /** How many of the sorted values lie below this one, or at it too. NaN is the greatest of all. */
    private static int countUpTo(double[] sorted, double value, boolean inclusive) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            int order = Double.compare(sorted[middle], value);
            if (order < 0 || (inclusive && order == 0)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static double[] sorted(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted;
    }
}
