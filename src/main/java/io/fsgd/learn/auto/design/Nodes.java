package io.fsgd.learn.auto.design;

import io.fsgd.learn.fitted.Grid;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Knots;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Some of an input's slots, at which a table holds its values. Immutable.
 *
 * <p>Node 0 is a missing value. On knots, a table is linear between nodes, and has one more node than slots: the
 * <em>closing</em> node repeats the first knot on a circle and the last on a line, so that every value lies between a
 * node and the next. A level that has no node of its own takes that of {@link Input#OTHER}.
 */
public final class Nodes {
    private final int[] slots;
    private final double[] values;
    private final @Nullable Knots knots;
    private final int[] nodeOfSlot;

    /**
     * Where some values lie.
     *
     * @param fractions of the way from each value's node to the next; null if every value lies on its node
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Places(int[] nodes, double @Nullable [] fractions) {

        Places pick(int[] numbers) {
            int[] picked = new int[numbers.length];
            Arrays.setAll(picked, i -> nodes[numbers[i]]);
            return new Places(picked, fractions == null ? null : Vectors.picked(fractions, numbers));
        }
    }

    private Nodes(int[] slots, double[] values, @Nullable Knots knots, int[] nodeOfSlot) {
        this.slots = slots;
        this.values = values;
        this.knots = knots;
        this.nodeOfSlot = nodeOfSlot;
    }

    /** From ascending slots, which begin with 0 and 1. */
    static Nodes ofLevels(int[] slots) {
        int[] nodeOfSlot = new int[slots[slots.length - 1] + 1];
        Arrays.fill(nodeOfSlot, Input.OTHER);
        double[] values = new double[slots.length];
        for (int node = 0; node < slots.length; node++) {
            nodeOfSlot[slots[node]] = node;
            values[node] = slots[node];
        }
        return new Nodes(slots, values, null, nodeOfSlot);
    }

    /** From ascending slots of these knots, which begin with 0. */
    static Nodes ofKnots(Knots all, int[] slots) {
        double[] values = new double[slots.length + 1];
        values[0] = Double.NaN;
        for (int node = 1; node < slots.length; node++) {
            values[node] = all.at(slots[node]);
        }
        values[slots.length] = values[all.period() > 0 && slots.length > 1 ? 1 : slots.length - 1];
        boolean every = slots.length == all.count() + 1;
        Knots own = every ? all : new Knots(Arrays.copyOfRange(values, 1, slots.length), all.period());
        return new Nodes(slots, values, own, new int[0]);
    }

    /** How many entries a table on these nodes has. */
    public int size() {
        return values.length;
    }

    /** How many nodes there are without the closing one. */
    public int distinct() {
        return slots.length;
    }

    /** The node itself, or the one that the closing node repeats. */
    public int original(int node) {
        return node < slots.length
                ? node
                : knots != null && knots.period() > 0 ? Math.min(1, slots.length - 1) : slots.length - 1;
    }

    public int slot(int node) {
        return slots[original(node)];
    }

    /** The input's value at each node. The array must not be changed. */
    public double[] values() {
        return values;
    }

    public Places locate(double[] column, int from, int rows) {
        int[] nodes = new int[rows];
        if (knots == null) {
            for (int r = 0; r < rows; r++) {
                int slot = (int) column[from + r];
                nodes[r] = slot < nodeOfSlot.length ? nodeOfSlot[slot] : Input.OTHER;
            }
            return new Places(nodes, null);
        }
        double[] fractions = new double[rows];
        knots.locate(column, from, 1, rows, nodes, fractions);
        for (double fraction : fractions) {
            if (fraction != 0) {
                return new Places(nodes, fractions);
            }
        }
        return new Places(nodes, null);
    }

    /** The same nodes as a fitted pair describes them, over the input's knots if it has any. */
    public Grid grid(Knots all) {
        if (knots == null) {
            return Grid.ofLevels(nodeOfSlot, slots.length);
        }
        double[] along = new double[all.count() + 2];
        for (int slot = 1; slot <= all.count(); slot++) {
            along[slot] = all.at(slot);
            along[slot + 1] = all.at(slot) + all.gap(slot);
        }
        return Grid.ofKnots(along, all.period(), slots);
    }

    int[] slots() {
        return slots;
    }
}
