package io.fsgd.learn.auto;

import io.fsgd.learn.Forgetting;
import org.jspecify.annotations.Nullable;

/**
 * How long the steps are, and how far back the average reaches.
 *
 * @param memory roughly how many rows the model rests on at most; infinite if it does not forget
 * @param horizon how many rows ahead {@link Tracking} aims, or 0 if there is none
 */
record Pace(double memory, int horizon) {
    /** The share of its own error that a typical row corrects, while rows are few. */
    static final double FULL_STRIDE = 0.3;

    private static final double FULL_STRIDE_ROWS = 4096;
    private static final double FORGETTING_STRIDE = 0.15;
    /** A model that forgets still knows its features' ranges this far back, so that a season may return. */
    private static final long RANGE_MEMORY = 65_536;

    /** With a horizon, the average reaches back this many of them, and the trackers follow what is faster. */
    private static final double HORIZONS_KEPT = 50;

    private static final double MIN_MEMORY = 2000;

    static Pace of(@Nullable Forgetting forgetting) {
        if (forgetting == null) {
            return new Pace(Double.POSITIVE_INFINITY, 0);
        }
        Double halfLife = forgetting.halfLife();
        return halfLife != null
                ? new Pace(halfLife / StrictMath.log(2), 0)
                : new Pace(Math.max(MIN_MEMORY, HORIZONS_KEPT * forgetting.horizon()), forgetting.horizon());
    }

    boolean forgets() {
        return memory < Double.POSITIVE_INFINITY;
    }

    /** The weight in the average of the row that comes after this many. */
    double perRow(long steps) {
        double early = 2 / ((double) steps + 2);
        return early * memory > 1 ? early : 1 / memory;
    }

    double stride(long steps) {
        double falling = FULL_STRIDE * Math.sqrt(Math.min(1, FULL_STRIDE_ROWS / (double) steps));
        return forgets() ? Math.max(falling, FORGETTING_STRIDE) : falling;
    }

    /** How many of the latest rows the sample and the counts stand for, at most. */
    long rangeMemory() {
        return forgets() ? (long) Math.max(RANGE_MEMORY, memory) : Long.MAX_VALUE;
    }
}
