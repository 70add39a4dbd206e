package io.fsgd.learn.paper.input;

import io.fsgd.learn.ArrayRows;
import io.fsgd.learn.Feature;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.loss.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The first rows that have weight, held until there are enough of them to settle the {@link Scaling}.
 *
 * <p>A model must answer from its first row on. So the scaling is estimated again whenever the rows held have grown
 * by up to a quarter, and they are then learned again. That goes by their count alone, so batch splits change no bit.
 */
public final class FirstRows {
    private static final int MAX_ROWS = 1024;
    /** A wide table holds fewer rows, but no fewer than this. */
    private static final int MIN_ROWS = 64;

    private static final int MAX_CELLS = 1 << 18;

    private final List<Feature> features;
    private final int width;
    private final int capacity;
    private final Levels[] levels;
    private double[] cells = new double[0];
    private int size;

    public FirstRows(List<Feature> features) {
        this.features = features;
        width = features.size() + Rows.EXTRA;
        capacity = Integer.highestOneBit(Math.max(MIN_ROWS, Math.min(MAX_ROWS, MAX_CELLS / width)));
        levels = features.stream().map(feature -> new Levels()).toArray(Levels[]::new);
    }

    /** Restores the {@code size} rows that {@link #state} saved. */
    public FirstRows(List<Feature> features, Loss loss, State state, long size) {
        this(features);
        cells = state.numbersOrNaN("cells");
        State.require(size < capacity && cells.length == size * width, "cells", "does not hold the rows learned");
        this.size = (int) size;
        List<State> saved = state.children("features", levels.length);
        Arrays.setAll(levels, f -> new Levels(saved.get(f).texts("levels")));
        for (int f = 0; f < levels.length; f++) {
            int count = levels[f].size();
            State.require(
                    !Inputs.categorical(features.get(f))
                            || Arrays.stream(column(f)).noneMatch(level -> level < 0 || level >= count),
                    "cells",
                    "holds a level that has no name");
        }
        State.require(
                Arrays.stream(extra(Rows.TARGET)).allMatch(y -> !Double.isNaN(y) && loss.expected(y) == null)
                        && Arrays.stream(extra(Rows.WEIGHT)).allMatch(w -> w > 0 && w == Weights.bounded(w))
                        && Arrays.stream(extra(Rows.OFFSET)).noneMatch(Double::isNaN),
                "cells",
                "holds a target, a weight or an offset that cannot have been learned");
    }

    /** Holds the rows of a batch from {@code from} on, until an estimate is due, and returns where it stopped. */
    public int take(Rows rows, int from) {
        double[] row = new double[width];
        for (int at = from; at < rows.size(); at++) {
            rows.read(at, row, 0);
            double weight = Weights.bounded(row[levels.length + Rows.WEIGHT]);
            if (weight > 0) {
                row[levels.length + Rows.WEIGHT] = weight;
                add(row, rows);
                if (isEstimateDue()) {
                    return at + 1;
                }
            }
        }
        return rows.size();
    }

    public int size() {
        return size;
    }

    /** Whether the count has at most three significant bits: 1 to 8, 10, 12, 14, 16, 20 and so on. */
    public boolean isEstimateDue() {
        return size > 0 && size / Integer.lowestOneBit(size) < 8;
    }

    public boolean isFull() {
        return size == capacity;
    }

    public Rows rows() {
        return new ArrayRows(
                Arrays.copyOf(cells, size * width),
                Arrays.stream(levels).map(Levels::names).toList());
    }

    /** The scaling that suits the rows held. */
    public Scaling scaling(Loss loss) {
        double[] min = new double[levels.length];
        double[] max = new double[levels.length];
        for (int f = 0; f < levels.length; f++) {
            Feature feature = features.get(f);
            Range range = Inputs.categorical(feature)
                    ? Range.UNIT
                    : Range.of(column(f)).withEndsOf(feature);
            min[f] = range.min();
            max[f] = range.max();
        }
        return new Targets(extra(Rows.TARGET), extra(Rows.WEIGHT), extra(Rows.OFFSET)).scaling(loss, min, max);
    }

    public State state() {
        return new State()
                .put("cells", Arrays.copyOf(cells, size * width))
                .putChildren(
                        "features",
                        Arrays.stream(levels)
                                .map(own -> new State().putTexts("levels", own.names()))
                                .toList());
    }

    private void add(double[] row, Rows batch) {
        for (int f = 0; f < levels.length; f++) {
            if (Inputs.categorical(features.get(f)) && !Double.isNaN(row[f])) {
                row[f] = levels[f].add(batch.levels(f).get((int) row[f]));
            }
        }
        if (cells.length == size * width) {
            cells = Arrays.copyOf(cells, Math.min(2 * size + 1, capacity) * width);
        }
        System.arraycopy(row, 0, cells, size++ * width, width);
    }

    private double[] extra(int cell) {
        return column(levels.length + cell);
    }

    private double[] column(int cell) {
        return IntStream.range(0, size)
                .mapToDouble(row -> cells[row * width + cell])
                .toArray();
    }
}
