package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Shuffle;
import java.util.Arrays;

/** A bounded uniform sample of rows' positions, over which the products of a tensor model are centred and weighed. */
public final class RowSample {
    private static final int MAX_ROWS = 1024;
    private static final int MAX_CELLS = 16_384;

    private final int width;
    private final int capacity;
    private final double[] positions;
    private final double[] weights;
    private int size;

    /** A sample of rows with this many axes; it keeps nothing if they are too few to have a product. */
    RowSample(int width) {
        this.width = width;
        this.capacity = width < 2 ? 0 : Math.min(MAX_ROWS, MAX_CELLS / width);
        this.positions = new double[capacity * width];
        this.weights = new double[capacity];
    }

    /** Offers row {@code i}, counted from 1. Its chance depends on {@code i} alone, so there is no generator to save. */
    void offer(long i, double[] rows, int first, double weight) {
        if (capacity == 0) {
            return;
        }
        long place = size < capacity ? size++ : Math.floorMod(Shuffle.hash(i), i);
        if (place < capacity) {
            System.arraycopy(rows, first, positions, (int) place * width, width);
            weights[(int) place] = weight;
        }
    }

    public int size() {
        return size;
    }

    /** The position of one sampled row on one axis, or NaN. */
    public double position(int row, int axis) {
        return positions[row * width + axis];
    }

    /** Each row's fraction of the sample's weight. */
    public double[] shares() {
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights, 0, size).map(weight -> weight / total).toArray();
    }

    public void save(State state) {
        if (capacity > 0) {
            state.put("samplePositions", Arrays.copyOf(positions, size * width))
                    .put("sampleWeights", Arrays.copyOf(weights, size));
        }
    }

    public void restore(State state, long rows, double totalWeight) {
        if (capacity == 0) {
            return;
        }
        size = (int) Math.min(rows, capacity);
        double[] saved = state.numbersOrNaN("samplePositions");
        State.require(
                saved.length == size * width && Arrays.stream(saved).noneMatch(u -> u < 0 || u > 1),
                "samplePositions",
                "does not hold " + size + " rows of positions between 0 and 1");
        System.arraycopy(saved, 0, positions, 0, saved.length);
        System.arraycopy(Weights.parts(state, "sampleWeights", size, totalWeight), 0, weights, 0, size);
        State.require(Arrays.stream(weights, 0, size).allMatch(weight -> weight > 0), "sampleWeights", "holds a zero");
    }
}
