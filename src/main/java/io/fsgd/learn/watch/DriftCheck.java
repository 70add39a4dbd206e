package io.fsgd.learn.watch;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.metrics.Drift;
import io.fsgd.learn.metrics.Figures;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the features whose recent values differ from those learned before them. */
final class DriftCheck {
    /** The chance that any feature of a steady stream is named at one moment, shared among all the tests. */
    static final double FALSE_ALARM_RATE = 0.001;

    /** The second window, which notices a large change sooner, is this fraction of the first. */
    private static final int SHORT_WINDOW_DIVISOR = 4;

    private static final int MIN_VALUES = 16;

    /** A feature that moves too slowly for the test is named once it has left the values learned almost wholly. */
    private static final double DISJOINT = 0.95;

    /** Values that only rise or only fall, in at least this many steps, are a counter or the key of a sorted file. */
    private static final int COUNTER_STEPS = 8;

    private DriftCheck() {}

    /** The furthest comes first. */
    static List<Drift> run(FeatureSamples samples) {
        return IntStream.range(0, samples.features().size())
                .boxed()
                .flatMap(feature -> Stream.ofNullable(test(samples, feature)))
                .sorted(Comparator.comparingDouble(Drift::distance).reversed())
                .toList();
    }

    private static @Nullable Drift test(FeatureSamples samples, int number) {
        Feature feature = samples.features().get(number);
        double[] values = samples.values(number);
        int longest = values.length / 2;
        double[] earlier = Arrays.copyOf(values, values.length - longest);
        double threshold = FALSE_ALARM_RATE / (2 * samples.features().size());
        boolean levels = feature.type() == FeatureType.CATEGORICAL;
        for (int window : new int[] {longest, longest / SHORT_WINDOW_DIVISOR}) {
            double[] recent = Arrays.copyOfRange(values, values.length - window, values.length);
            if (window < MIN_VALUES || (!levels && isCounter(recent))) {
                return null;
            }
            long population = samples.drawn() - longest;
            Comparison comparison = levels
                    ? Comparison.ofLevels(earlier, recent, population)
                    : Comparison.ofNumbers(earlier, recent, population);
            boolean disjoint = window == FeatureSamples.SIZE && comparison.distance() >= DISJOINT;
            if (comparison.pValue() < threshold || disjoint) {
                return new Drift(
                        feature.name(),
                        Math.min(comparison.distance(), 1),
                        window * FeatureSamples.GROUP_ROWS,
                        describe(feature, earlier),
                        describe(feature, recent));
            }
        }
        return null;
    }

    private static boolean isCounter(double[] series) {
        int rises = 0;
        int falls = 0;
        for (int i = 1; i < series.length; i++) {
            rises += series[i] > series[i - 1] ? 1 : 0;
            falls += series[i] < series[i - 1] ? 1 : 0;
        }
        return Math.min(rises, falls) == 0 && Math.max(rises, falls) >= COUNTER_STEPS;
    }

    private static String describe(Feature feature, double[] values) {
        double[] present = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        int n = present.length;
        String missing = percent(values.length - n, values.length) + " missing";
        if (n == 0 || feature.type() == FeatureType.TIMESTAMP) {
            return missing;
        }
        String summary = feature.type() == FeatureType.CATEGORICAL
                ? describeLevels(present)
                : "median " + Figures.rounded(present[n / 2]) + ", 90% from " + Figures.rounded(present[n / 20])
                        + " to " + Figures.rounded(present[n - 1 - n / 20]);
        return n == values.length ? summary : summary + ", " + missing;
    }

    private static String describeLevels(double[] sorted) {
        int levels = 0;
        int longestRun = 0;
        for (int i = 0, run = 0; i < sorted.length; i++) {
            run = i > 0 && sorted[i] == sorted[i - 1] ? run + 1 : 1;
            levels += run == 1 ? 1 : 0;
            longestRun = Math.max(longestRun, run);
        }
        return levels == 1
                ? "one level"
                : levels + " levels sampled, the most common in " + percent(longestRun, sorted.length);
    }

    private static String percent(int part, int whole) {
        return Math.round(100.0 * part / whole) + "%";
    }
}
