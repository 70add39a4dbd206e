package io.fsgd.learn.fitted;

import java.util.Arrays;

/**
 * One side of a pair's table: a few <em>nodes</em> over an input's slots, and the way to interpolate between them.
 * Immutable.
 *
 * <p>Each slot lies between a low node and a high one. On knots, values are linear between the nodes in the scale's
 * position, so a function on a grid is also exactly a function on the knots. A level lies on one node, which it may
 * share with others.
 */
public final class Grid {
    private final int nodes;
    private final int[] low;
    private final int[] high;
    /** By slot, the fraction of the way from the low node to the high one at which its knot lies. */
    private final double[] from;
    /** By slot, how much that fraction grows up to the next knot. */
    private final double[] slope;

    private Grid(int nodes, int[] low, int[] high) {
        this.nodes = nodes;
        this.low = low;
        this.high = high;
        from = new double[low.length];
        slope = new double[low.length];
    }

    /**
     * A grid whose nodes are some of the knots.
     *
     * @param positions as {@link Scale#ofKnots} takes them
     * @param period the length of a turn, or 0 on a line
     * @param nodeSlots the slot of each node, ascending. Node 0 is slot 0, a missing value, and node 1 is the first
     *     knot. On a line, the grid is flat after its last node.
     */
    public static Grid ofKnots(double[] positions, double period, int[] nodeSlots) {
        int slots = positions.length - 1;
        if (nodeSlots[0] != Input.MISSING || (slots > 1 && (nodeSlots.length < 2 || nodeSlots[1] != 1))) {
            throw new IllegalArgumentException("A grid's nodes begin with the slots 0 and 1.");
        }
        Grid grid = new Grid(nodeSlots.length, new int[slots], new int[slots]);
        for (int node = 1; node < nodeSlots.length; node++) {
            boolean last = node == nodeSlots.length - 1;
            int start = nodeSlots[node];
            int end = last ? slots : nodeSlots[node + 1];
            double width = positions[end] - positions[start];
            boolean interpolates = width > 0 && (!last || (period > 0 && node > 1));
            for (int slot = start; slot < end; slot++) {
                grid.low[slot] = node;
                grid.high[slot] = !interpolates ? node : last ? 1 : node + 1;
                grid.from[slot] = interpolates ? (positions[slot] - positions[start]) / width : 0;
                grid.slope[slot] = interpolates ? (positions[slot + 1] - positions[slot]) / width : 0;
            }
        }
        return grid;
    }

    /** A grid that gives each slot of levels a node. Slots past the array's end take the node of {@link Input#OTHER}. */
    public static Grid ofLevels(int[] nodeOfSlot, int nodes) {
        if (nodeOfSlot.length < Input.FIRST_LEVEL || Arrays.stream(nodeOfSlot).anyMatch(n -> n < 0 || n >= nodes)) {
            throw new IllegalArgumentException("The slots 0 and 1, and any others, each need one of the nodes.");
        }
        int[] copy = nodeOfSlot.clone();
        return new Grid(nodes, copy, copy);
    }

    public int nodes() {
        return nodes;
    }

    /** How many slots it was given. */
    public int slots() {
        return low.length;
    }

    /** The node at or before a slot. */
    public int low(int slot) {
        return low[known(slot)];
    }

    /** The node after a slot, or the low one where nothing is interpolated. */
    public int high(int slot) {
        return high[known(slot)];
    }

    /** The {@link #fraction} at a slot's own knot. */
    public double from(int slot) {
        return from[known(slot)];
    }

    /** How much the {@link #fraction} grows from a slot's knot to the next. */
    public double slope(int slot) {
        return slope[known(slot)];
    }

    /** How far a place lies from its low node to its high one, from 0 to 1. */
    public double fraction(double place) {
        int slot = (int) place;
        return from(slot) + (place - slot) * slope(slot);
    }

    /** The value at a place of the function whose values at the nodes begin at {@code values[at]}. */
    public double value(double[] values, int at, double place) {
        double below = values[at + low((int) place)];
        return below + fraction(place) * (values[at + high((int) place)] - below);
    }

    /** The same for a table with one row per node of this grid, and one column per node of another. */
    public double value(double[] table, int at, double place, Grid columns, double columnPlace) {
        double below = columns.value(table, at + low((int) place) * columns.nodes, columnPlace);
        double above = columns.value(table, at + high((int) place) * columns.nodes, columnPlace);
        return below + fraction(place) * (above - below);
    }

    /** For each node, the weighted mean of a function over the slots around it; 0 where they have no weight. */
    double[] averages(double[] bySlot, double[] weights) {
        double[] sums = new double[nodes];
        double[] totals = new double[nodes];
        for (int slot = 0; slot < bySlot.length; slot++) {
            double above = weights[slot] * from(slot);
            double below = weights[slot] - above;
            sums[low(slot)] += below * bySlot[slot];
            totals[low(slot)] += below;
            sums[high(slot)] += above * bySlot[slot];
            totals[high(slot)] += above;
        }
        Arrays.setAll(sums, node -> totals[node] > 0 ? sums[node] / totals[node] : 0);
        return sums;
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        return 100 + 24L * low.length;
    }

    private int known(int slot) {
        return slot < low.length ? slot : Input.OTHER;
    }
}
