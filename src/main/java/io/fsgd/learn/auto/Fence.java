package io.fsgd.learn.auto;

import io.fsgd.learn.State;

/**
 * The values beyond which one is taken for a fault in the data, such as a sentinel or a slipped decimal point.
 *
 * <p>It stands far out, so that heavy tails pass, and it gives way to any value that keeps coming.
 */
record Fence(double low, double high) {
    static final Fence OPEN = new Fence(-Double.MAX_VALUE, Double.MAX_VALUE);

    private static final int MIN_VALUES = 8;
    /** With fewer distinct values than this, their spread says little about what else may come. */
    private static final int MANY_DISTINCT = 20;

    /** The fence around values in ascending order. */
    static Fence around(double[] sorted) {
        int n = sorted.length;
        if (n < MIN_VALUES) {
            return OPEN;
        }
        int distinct = 1;
        for (int i = 1; i < n; i++) {
            distinct += sorted[i] > sorted[i - 1] ? 1 : 0;
        }
        Fence near = distinct < MANY_DISTINCT ? beyond(sorted, n < 32 ? 1 : 2, 1e4) : beyond(sorted, 2, 20);
        Fence far = beyond(sorted, Math.max(2, distinct / 100), 1e4);
        return new Fence(Math.max(near.low, far.low), Math.min(near.high, far.high));
    }

    static Fence restore(State state) {
        double[] ends = state.numbers("fence", 2);
        State.require(ends[0] <= ends[1], "fence", "is not in ascending order");
        return new Fence(ends[0], ends[1]);
    }

    boolean excludes(double value) {
        return value < low || value > high;
    }

    void save(State state) {
        state.put("fence", new double[] {low, high});
    }

    /** The fence that lies some spreads beyond all but the {@code skipped} values at either end. */
    private static Fence beyond(double[] sorted, int skipped, double spreads) {
        double low = sorted[skipped];
        double high = sorted[sorted.length - 1 - skipped];
        double margin = spreads * (high - low);
        return margin > 0 ? new Fence(Math.max(low - margin, OPEN.low), Math.min(high + margin, OPEN.high)) : OPEN;
    }
}
