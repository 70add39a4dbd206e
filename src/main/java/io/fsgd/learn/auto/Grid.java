package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some of an axis's slots, called nodes, with the way to interpolate between them. Immutable.
 *
 * <p>Between nodes, values are linear in the warp's position. So a function on a grid is also exactly a function on
 * any finer grid that it was cut from, and on the knots. Node 0 stands for a missing value.
 */
final class Grid {
    /** The axis's slot at each node. */
    final int[] slots;

    // For each of the axis's slots: the nodes on either side, and the fraction of the way between them.
    final int[] low;
    final int[] high;
    private final double[] from;
    private final double[] slope;

    private Grid(int[] slots, int axisSlots) {
        this.slots = slots;
        low = new int[axisSlots];
        high = new int[axisSlots];
        from = new double[axisSlots];
        slope = new double[axisSlots];
    }

    /** The first levels of an axis; the later ones share the node of {@link Axis#OTHER}. */
    static Grid ofLevels(int axisSlots, int nodes) {
        Grid grid = new Grid(IntStream.range(0, Math.min(axisSlots, nodes)).toArray(), axisSlots);
        for (int slot = 0; slot < axisSlots; slot++) {
            grid.low[slot] = slot < nodes ? slot : Axis.OTHER;
            grid.high[slot] = grid.low[slot];
        }
        return grid;
    }

    static Grid ofKnots(Warp warp) {
        return on(warp, IntStream.rangeClosed(0, warp.knots().count).toArray());
    }

    /** The nodes that lie nearest to the edges of some cells of equal width, or this grid if it has few more. */
    Grid coarser(Warp warp, int cells) {
        if (size() - 2 <= cells + cells / 3) {
            return this;
        }
        double[] positions = warp.positions();
        int[] chosen = new int[cells + 2];
        int count = 1;
        int node = 1;
        for (int edge = 0; edge <= (warp.knots().period > 0 ? cells - 1 : cells); edge++) {
            while (node + 1 < size() && positions[slots[node]] + positions[slots[node + 1]] < 2.0 * edge / cells) {
                node++;
            }
            if (slots[node] > chosen[count - 1]) {
                chosen[count++] = slots[node];
            }
        }
        return on(warp, Arrays.copyOf(chosen, count));
    }

    int size() {
        return slots.length;
    }

    /** How far a place lies from its low node to its high one. */
    double fraction(double place) {
        int slot = (int) place;
        return from[slot] + (place - slot) * slope[slot];
    }

    /** The value at a place of the function whose values at the nodes begin at {@code at}. */
    double value(double[] values, int at, double place) {
        double below = values[at + low[(int) place]];
        return below + fraction(place) * (values[at + high[(int) place]] - below);
    }

    /** The same for a table with one row per node of this grid, and one column per node of another. */
    double value(double[] table, int at, double place, Grid columns, double columnPlace) {
        double below = columns.value(table, at + low[(int) place] * columns.size(), columnPlace);
        double above = columns.value(table, at + high[(int) place] * columns.size(), columnPlace);
        return below + fraction(place) * (above - below);
    }

    /** For each slot, the nodes on either side, and the fraction at its knot and at the next. */
    State table() {
        return new State()
                .put("nodes", size())
                .put("low", Arrays.stream(low).asDoubleStream().toArray())
                .put("high", Arrays.stream(high).asDoubleStream().toArray())
                .put("from", from)
                .put("slope", slope);
    }

    long bytes() {
        return 100 + 24L * low.length;
    }

    private static Grid on(Warp warp, int[] slots) {
        int count = warp.knots().count;
        double[] positions = warp.positions();
        Grid grid = new Grid(slots, count + 1);
        for (int node = 1; node < slots.length; node++) {
            boolean last = node == slots.length - 1;
            int end = last ? count + 1 : slots[node + 1];
            double width = positions[end] - positions[slots[node]];
            boolean open = width > 0 && (!last || (warp.knots().period > 0 && node > 1));
            for (int slot = slots[node]; slot < end; slot++) {
                grid.low[slot] = node;
                grid.high[slot] = !open ? node : last ? 1 : node + 1;
                grid.from[slot] = open ? (positions[slot] - positions[slots[node]]) / width : 0;
                grid.slope[slot] = open ? (positions[slot + 1] - positions[slot]) / width : 0;
            }
        }
        return grid;
    }
}
