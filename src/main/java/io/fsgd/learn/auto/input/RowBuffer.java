package io.fsgd.learn.auto.input;

import io.fsgd.learn.State;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.loss.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rows held column by column: one column for each input, then the target, the weight, the frequency and the offset.
 *
 * <p>A level is held as its slot, a class as its number, and a missing number as NaN. Rows are only ever appended, so a
 * {@link #snapshot} can share the arrays, and a saved chunk of rows stays the same object until it grows.
 */
public final class RowBuffer {
    /** Targets and offsets are clamped to this size, so that sums of their squares are finite. */
    public static final double MAX_TARGET = 1e100;
    /** Weights and frequencies are clamped to this and to its inverse. */
    public static final double MAX_WEIGHT = 1e20;

    public static final int TARGET = 0;
    public static final int WEIGHT = 1;
    public static final int FREQUENCY = 2;
    public static final int OFFSET = 3;
    public static final int EXTRA = 4;

    /** Rows are saved in parts of about this many cells, which never change once they are full. */
    private static final int PART_CELLS = 8192;
    /** The rows after the last full part are saved in smaller chunks, so that a commit compares few of them. */
    private static final int CHUNK_CELLS = 512;

    private final int inputs;
    private final double[][] columns;
    private final List<State> fullParts = new ArrayList<>();
    private final List<State> fullChunks = new ArrayList<>();
    private @Nullable List<State> rest;
    private int restAt;
    private int size;

    public RowBuffer(int inputs) {
        this(inputs, new double[inputs + EXTRA][0], 0);
    }

    private RowBuffer(int inputs, double[][] columns, int size) {
        this.inputs = inputs;
        this.columns = columns;
        this.size = size;
    }

    /**
     * Restores what {@link #parts} and {@link #rest} gave, and refuses values that no row can have.
     *
     * @param slots how many slots each input with levels has
     */
    public static RowBuffer restore(List<State> chunks, List<Input> inputs, int[] slots) {
        RowBuffer rows = new RowBuffer(inputs.size());
        int width = rows.columns.length;
        for (State chunk : chunks) {
            double[] cells = chunk.numbersOrNaN("cells");
            State.require(cells.length % width == 0, "cells", "does not hold whole rows");
            if (cells.length == rows.partRows() * width && rows.size == rows.fullParts.size() * rows.partRows()) {
                rows.fullParts.add(chunk);
            }
            for (int at = 0; at < cells.length; at += width) {
                double[] row = Arrays.copyOfRange(cells, at, at + width);
                State.require(isPossible(row, inputs, slots), "cells", "holds a value that its column cannot have");
                rows.add(row);
            }
        }
        return rows;
    }

    public static double clampedTarget(double value) {
        return value > MAX_TARGET ? MAX_TARGET : value < -MAX_TARGET ? -MAX_TARGET : value;
    }

    public static double clampedWeight(double value) {
        return value > MAX_WEIGHT ? MAX_WEIGHT : value < 1 / MAX_WEIGHT ? 1 / MAX_WEIGHT : value;
    }

    public int size() {
        return size;
    }

    public int inputs() {
        return inputs;
    }

    /** An input's values. The array may be longer than {@link #size}, and must not be changed. */
    public double[] column(int input) {
        return columns[input];
    }

    /** The column {@link #TARGET}, {@link #WEIGHT}, {@link #FREQUENCY} or {@link #OFFSET}. */
    public double[] extra(int which) {
        return columns[inputs + which];
    }

    /** Makes room for this many more rows at once. */
    public void reserve(int more) {
        if (columns[0].length < size + more) {
            int room = Math.max(size + more, size + size / 2);
            Arrays.setAll(columns, c -> Arrays.copyOf(columns[c], room));
        }
    }

    public void add(double[] row) {
        reserve(1);
        for (int c = 0; c < columns.length; c++) {
            columns[c][size] = row[c];
        }
        size++;
    }

    /** Copies one row over another, both in the room that was reserved. */
    void moveSpare(int from, int to) {
        for (double[] column : columns) {
            column[to] = column[from];
        }
    }

    /** Adds the rows that were written to the start of the room that was reserved. */
    void takeSpare(int rows) {
        size += rows;
    }

    /** The rows so far, which later additions to this buffer leave alone. Nothing may be added to the snapshot. */
    public RowBuffer snapshot() {
        return new RowBuffer(inputs, columns.clone(), size);
    }

    /** These rows followed by the others. */
    public RowBuffer plus(RowBuffer others) {
        return joined(others, column -> Arrays.copyOf(column, size + others.size));
    }

    /** The same, written to the spare room of this buffer, which stays as it is but must not grow again. Room is made for this many rows. */
    RowBuffer grownBy(RowBuffer others, int room) {
        int needed = size + others.size;
        return joined(
                others,
                column -> column.length >= needed
                        ? column
                        : Arrays.copyOf(column, Math.max(needed, Math.min(2 * needed, room))));
    }

    private RowBuffer joined(RowBuffer others, UnaryOperator<double[]> withRoom) {
        double[][] joined = new double[columns.length][];
        for (int c = 0; c < columns.length; c++) {
            joined[c] = withRoom.apply(columns[c]);
            System.arraycopy(others.columns[c], 0, joined[c], size, others.size);
        }
        RowBuffer all = new RowBuffer(inputs, joined, size + others.size);
        all.fullParts.addAll(fullParts);
        return all;
    }

    /** The chosen rows. */
    public RowBuffer pick(int[] numbers) {
        double[][] picked = new double[columns.length][numbers.length];
        for (int c = 0; c < columns.length; c++) {
            for (int r = 0; r < numbers.length; r++) {
                picked[c][r] = columns[c][numbers[r]];
            }
        }
        return new RowBuffer(inputs, picked, numbers.length);
    }

    /** The same rows with each one's {@link #WEIGHT} or {@link #FREQUENCY} multiplied by a factor, given its number. */
    public RowBuffer scaled(int which, IntToDoubleFunction factor) {
        double[] scaled = new double[size];
        Arrays.setAll(scaled, r -> clampedWeight(extra(which)[r] * factor.applyAsDouble(r)));
        double[][] changed = columns.clone();
        changed[inputs + which] = scaled;
        return new RowBuffer(inputs, changed, size);
    }

    /** What of each row is held against a fence: its target, less the offset if that is in the same units. */
    public double[] targets(Link link) {
        double[] targets = new double[size];
        Arrays.setAll(targets, r -> link.lessOffset(extra(TARGET)[r], extra(OFFSET)[r]));
        return targets;
    }

    /**
     * The same rows for other inputs.
     *
     * @param sources for each new input its number here, or -1 if these rows lack it and so count as missing
     */
    public RowBuffer withInputs(List<Input> changed, int[] sources) {
        double[][] moved = new double[sources.length + EXTRA][];
        for (int c = 0; c < moved.length; c++) {
            int source = c < sources.length ? sources[c] : inputs + c - sources.length;
            moved[c] = source >= 0 ? Arrays.copyOf(columns[source], size) : new double[size];
            if (source < 0) {
                Arrays.fill(moved[c], changed.get(c).hasLevels() ? Input.MISSING : Double.NaN);
            }
        }
        return new RowBuffer(sources.length, moved, size);
    }

    /** The full parts for saving, row after row within each. A part is the same object at every call. */
    public List<State> parts() {
        while ((fullParts.size() + 1) * partRows() <= size) {
            fullParts.add(chunk(fullParts.size() * partRows(), partRows()));
            fullChunks.clear();
        }
        return List.copyOf(fullParts);
    }

    /** The rows after the full {@link #parts}, in small chunks, which are the same objects until they grow. */
    public List<State> rest() {
        if (rest != null && restAt == size) {
            return rest;
        }
        int start = parts().size() * partRows();
        int rows = Math.max(1, CHUNK_CELLS / columns.length);
        while (start + (fullChunks.size() + 1) * rows <= size) {
            fullChunks.add(chunk(start + fullChunks.size() * rows, rows));
        }
        List<State> chunks = new ArrayList<>(fullChunks);
        int left = (size - start) % rows;
        if (left > 0) {
            chunks.add(chunk(size - left, left));
        }
        rest = List.copyOf(chunks);
        restAt = size;
        return rest;
    }

    private int partRows() {
        return Math.max(1, PART_CELLS / columns.length);
    }

    private State chunk(int from, int rows) {
        double[] cells = new double[rows * columns.length];
        for (int c = 0; c < columns.length; c++) {
            for (int r = 0; r < rows; r++) {
                cells[r * columns.length + c] = columns[c][from + r];
            }
        }
        return new State().adopt("cells", cells);
    }

    private static boolean isPossible(double[] row, List<Input> inputs, int[] slots) {
        int count = inputs.size();
        for (int a = 0; a < count; a++) {
            boolean fits = inputs.get(a).hasLevels()
                    ? row[a] == (int) row[a] && row[a] >= 0 && row[a] < slots[a]
                    : Double.isNaN(row[a]) || row[a] == inputs.get(a).wrapped(row[a]);
            if (!fits) {
                return false;
            }
        }
        return row[count + TARGET] == clampedTarget(row[count + TARGET])
                && row[count + OFFSET] == clampedTarget(row[count + OFFSET])
                && row[count + WEIGHT] == clampedWeight(row[count + WEIGHT])
                && row[count + FREQUENCY] == clampedWeight(row[count + FREQUENCY]);
    }
}
