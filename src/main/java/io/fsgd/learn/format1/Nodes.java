package io.fsgd.learn.format1;

import io.fsgd.learn.fitted.Grid;
import io.fsgd.learn.fitted.Input;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A grid, with the slot at each of its nodes. A coarser grid that would differ little is the same object. */
final class Nodes {
    final Grid grid;

    private final int[] slots;

    private Nodes(Grid grid, int[] slots) {
        this.grid = grid;
        this.slots = slots;
    }

    /** A node for each of the first slots. The later ones share the node of {@link Input#OTHER}. */
    static Nodes ofLevels(int slots, int mostNodes) {
        int nodes = Math.min(slots, mostNodes);
        int[] nodeOfSlot = IntStream.range(0, slots)
                .map(slot -> slot < nodes ? slot : Input.OTHER)
                .toArray();
        return new Nodes(Grid.ofLevels(nodeOfSlot, nodes), Arrays.copyOf(nodeOfSlot, nodes));
    }

    /** A node for every knot. */
    static Nodes ofKnots(double[] positions, double period) {
        int[] slots = IntStream.range(0, positions.length - 1).toArray();
        return new Nodes(Grid.ofKnots(positions, period, slots), slots);
    }

    /** The nodes that lie nearest to the edges of some cells of equal width, or these if they are few more. */
    Nodes coarser(double[] positions, double period, int cells) {
        if (size() - 2 <= cells + cells / 3) {
            return this;
        }
        int[] chosen = new int[cells + 2];
        int count = 1;
        int node = 1;
        for (int edge = 0; edge <= (period > 0 ? cells - 1 : cells); edge++) {
            while (node + 1 < size() && positions[slots[node]] + positions[slots[node + 1]] < 2.0 * edge / cells) {
                node++;
            }
            if (slots[node] > chosen[count - 1]) {
                chosen[count++] = slots[node];
            }
        }
        int[] kept = Arrays.copyOf(chosen, count);
        return new Nodes(Grid.ofKnots(positions, period, kept), kept);
    }

    int size() {
        return slots.length;
    }

    int slot(int node) {
        return slots[node];
    }
}
