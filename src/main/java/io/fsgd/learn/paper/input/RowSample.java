package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.term.Spread;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A bounded uniform sample of rows' positions, over which the products of a tensor model are centred and weighed. */
public final class RowSample {
    private static final int MAX_ROWS = 1024;
    private static final int MAX_CELLS = 16_384;
    private static final double MAX_SPREAD = 1e155;
    /** An emptied sample is used again once it has this many rows, or is full. */
    private static final int ENOUGH_ROWS = 64;

    private final int width;
    private final int capacity;
    private final double[] positions;
    private final double[] weights;
    private int size;
    // If the rows were left out of a saved state: how many had been learned, and each product's spread over them.
    private long forgotten;
    private List<Spread> standIns = List.of();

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
        long place = size < capacity ? size++ : Math.floorMod(Shuffle.hash(i), i - forgotten);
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

    /** The spread that a product had when the sample was emptied, for as long as the sample is too small to tell. */
    public @Nullable Spread standIn(int product) {
        return size < Math.min(ENOUGH_ROWS, capacity) && product < standIns.size() ? standIns.get(product) : null;
    }

    /** Takes the rows out of a saved state of this many, and puts the products' spreads in their place. */
    public void leaveOut(State state, long rows, List<Spread> spreads) {
        if (capacity > 0) {
            saveStandIns(
                    state.put("samplePositions", new double[0]).put("sampleWeights", new double[0]), rows, spreads);
        }
    }

    void save(State state) {
        if (capacity > 0) {
            state.put("samplePositions", Arrays.copyOf(positions, size * width))
                    .put("sampleWeights", Arrays.copyOf(weights, size));
        }
        if (forgotten > 0) {
            saveStandIns(state, forgotten, standIns);
        }
    }

    void restore(State state, long rows, double totalWeight) {
        if (capacity == 0) {
            return;
        }
        if (state.has("sampleLeftOut")) {
            State left = state.child("sampleLeftOut");
            forgotten = left.count("rows");
            State.require(forgotten <= rows, "sampleLeftOut", "counts more rows than were learned");
            int count = left.numbers("means").length;
            double[] means = left.numbers("means", count, -MAX_SPREAD, MAX_SPREAD);
            double[] deviations = left.numbers("deviations", count, 0, MAX_SPREAD);
            standIns = IntStream.range(0, count)
                    .mapToObj(product -> new Spread(means[product], deviations[product]))
                    .toList();
        }
        size = (int) Math.min(rows - forgotten, capacity);
        double[] saved = state.numbersOrNaN("samplePositions");
        State.require(
                saved.length == size * width && Arrays.stream(saved).noneMatch(u -> u < 0 || u > 1),
                "samplePositions",
                "does not hold " + size + " rows of positions between 0 and 1");
        System.arraycopy(saved, 0, positions, 0, saved.length);
        System.arraycopy(Weights.parts(state, "sampleWeights", size, totalWeight), 0, weights, 0, size);
        State.require(Arrays.stream(weights, 0, size).allMatch(weight -> weight > 0), "sampleWeights", "holds a zero");
    }

    private static void saveStandIns(State state, long rows, List<Spread> spreads) {
        double[] means = spreads.stream().mapToDouble(Spread::mean).toArray();
        double[] deviations = spreads.stream().mapToDouble(Spread::deviation).toArray();
        state.put(
                "sampleLeftOut",
                new State().put("rows", rows).put("means", means).put("deviations", deviations));
    }
}
