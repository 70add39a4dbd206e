package io.fsgd.learn.paper.input;

import io.fsgd.learn.Feature;
import java.util.Arrays;
import java.util.Objects;

/** The values of a feature that are mapped to 0 and to 1. */
record Range(double min, double max) {
    static final Range UNIT = new Range(0, 1);

    /** The share of the values at either end that may be left outside. */
    private static final double TAIL = 0.005;
    /** The fraction of its width by which a range reaches past the other values, so that a short tail stays inside. */
    private static final double MARGIN = 0.05;

    /**
     * The range of some values, without a long thin tail. The paper assumes that rows fill [0, 1], and a few extreme
     * values would squeeze all the others into a corner of it.
     */
    static Range of(double[] values) {
        double[] sorted = Arrays.stream(values)
                .filter(x -> !Double.isNaN(x))
                .map(x -> Math.max(-Scaling.LIMIT, Math.min(x, Scaling.LIMIT)))
                .sorted()
                .toArray();
        if (sorted.length == 0) {
            return UNIT;
        }
        double least = sorted[0];
        double greatest = sorted[sorted.length - 1];
        if (least == greatest) {
            return new Range(least - room(least), least + room(least));
        }
        int tail = (int) (TAIL * sorted.length);
        double low = sorted[tail];
        double high = sorted[sorted.length - 1 - tail];
        if (low == high) {
            return new Range(least, greatest);
        }
        double min = Math.max(least, low - MARGIN * (high - low));
        double max = Math.min(greatest, high + MARGIN * (high - low));
        return new Range(min, max);
    }

    /** With the ends that a feature names. An estimated end gives way if it lies on the wrong side of a named one. */
    Range withEndsOf(Feature feature) {
        double low = Objects.requireNonNullElse(feature.min(), min);
        double high = Objects.requireNonNullElse(feature.max(), max);
        if (low < high) {
            return new Range(low, high);
        }
        return feature.min() == null ? new Range(high - room(high), high) : new Range(low, low + room(low));
    }

    /** A guess at how far a feature may move from the only value that is known of it. */
    private static double room(double value) {
        return Math.max(1, Math.abs(value));
    }
}
