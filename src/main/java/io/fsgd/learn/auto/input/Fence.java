package io.fsgd.learn.auto.input;

import io.fsgd.learn.State;
import java.util.Arrays;

/**
 * The bounds beyond which a value is taken for a fault in the data, such as a slipped decimal point.
 *
 * <p>A fence stands 20 ranges beyond all but the two most extreme values at each end. So heavy tails pass, and it gives
 * way to any value that keeps coming.
 *
 * @param least the least value inside the fence
 * @param greatest the greatest value inside the fence
 */
public record Fence(double low, double high, double least, double greatest) {
    public static final Fence OPEN = new Fence(-Double.MAX_VALUE, Double.MAX_VALUE, 0, 0);

    private static final int MIN_VALUES = 8;
    private static final double RANGES = 20;
    /** With fewer distinct values than this, their range says little about what else may come. */
    private static final int MANY_DISTINCT = 20;

    private static final double RANGES_IF_FEW = 1e4;

    /** The fence around values in ascending order. */
    public static Fence around(double[] sorted) {
        int n = sorted.length;
        if (n < MIN_VALUES) {
            return OPEN;
        }
        int distinct = 1;
        for (int i = 1; i < n; i++) {
            distinct += sorted[i] > sorted[i - 1] ? 1 : 0;
        }
        int skipped = OrderStatistics.EXTREMES - 1;
        double margin =
                (distinct < MANY_DISTINCT ? RANGES_IF_FEW : RANGES) * (sorted[n - 1 - skipped] - sorted[skipped]);
        if (!(margin > 0)) {
            return OPEN;
        }
        double low = Math.max(sorted[skipped] - margin, OPEN.low);
        double high = Math.min(sorted[n - 1 - skipped] + margin, OPEN.high);
        double[] inside = new Fence(low, high, 0, 0).inside(sorted);
        return new Fence(low, high, inside[0], inside[inside.length - 1]);
    }

    public static Fence restore(State state) {
        double[] ends = state.numbers("fence", 4);
        State.require(ends[0] <= ends[2] && ends[2] <= ends[3] && ends[3] <= ends[1], "fence", "is out of order");
        return new Fence(ends[0], ends[1], ends[2], ends[3]);
    }

    public boolean excludes(double value) {
        return value < low || value > high;
    }

    /** The value itself, or for one beyond the fence the nearest ordinary value. */
    public double winsorised(double value) {
        return value < low ? least : value > high ? greatest : value;
    }

    /** Those of some values in ascending order that lie inside. */
    public double[] inside(double[] sorted) {
        int from = 0;
        int to = sorted.length;
        while (from < to && sorted[from] < low) {
            from++;
        }
        while (to > from && sorted[to - 1] > high) {
            to--;
        }
        return Arrays.copyOfRange(sorted, from, to);
    }

    public State save(State state) {
        return state.put("fence", new double[] {low, high, least, greatest});
    }
}
