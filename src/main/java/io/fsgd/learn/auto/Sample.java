package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Shuffle;
import java.util.Arrays;

/**
 * The bounded set of rows that a model keeps: all the recent ones, and a random sample of those before them.
 *
 * <p>A row holds the value of each input, then the target, the weight and the offset. During the warm-up, which is
 * the first {@link #capacity} rows, every row is recent.
 */
final class Sample {
    static final int TARGET = 0;
    static final int WEIGHT = 1;
    static final int OFFSET = 2;
    static final int EXTRA = 3;

    private static final int MAX_ROWS = 4096;
    private static final int MIN_ROWS = 1024;
    private static final int MAX_CELLS = 1 << 18;

    final int inputs;
    final int width;
    final int capacity;
    /** The earlier rows, then the recent ones. */
    double[] cells;

    /** How many rows of the sample are earlier ones: none or {@link #capacity}. */
    int past;

    int size;

    Sample(int inputs) {
        this.inputs = inputs;
        width = inputs + EXTRA;
        capacity = Math.max(MIN_ROWS, Math.min(MAX_CELLS / width, MAX_ROWS));
        cells = new double[16 * width];
    }

    void restore(State state, long steps) {
        cells = state.numbersOrNaN("sample");
        size = cells.length / width;
        past = steps < capacity ? 0 : capacity;
        State.require(
                cells.length % width == 0 && (past == 0 ? size == steps : size >= past && size <= steps && room() > 0),
                "sample",
                "does not hold the number of rows that it should");
        for (int row = 0; row < size; row++) {
            State.require(
                    Math.abs(extra(row, TARGET)) <= Target.LIMIT
                            && Math.abs(extra(row, OFFSET)) <= Target.LIMIT
                            && extra(row, WEIGHT) > 0
                            && extra(row, WEIGHT) <= Target.LIMIT,
                    "sample",
                    "holds a target, weight or offset that is out of range");
        }
    }

    /** Refuses restored values that an input with this many slots cannot have. */
    void check(int number, Input input, int slots) {
        for (int row = 0; row < size; row++) {
            double value = value(row, number);
            boolean fits = input.hasLevels()
                    ? value == (int) value && value >= 0 && value < slots
                    : value == input.wrapped(value);
            State.require(fits || Double.isNaN(value), "sample", "holds a value that its feature cannot have");
        }
    }

    /** How many more rows it takes before it must be {@linkplain #merge merged}. */
    int room() {
        return (past == 0 ? capacity : capacity + capacity / 2) - size;
    }

    void add(double[] row, int at) {
        if (cells.length < (size + 1) * width) {
            cells = Arrays.copyOf(cells, Math.min(2 * size + 16, capacity + capacity / 2) * width);
        }
        System.arraycopy(row, at, cells, size++ * width, width);
    }

    double value(int row, int input) {
        return cells[row * width + input];
    }

    double extra(int row, int which) {
        return cells[row * width + inputs + which];
    }

    /** How many rows of the stream a row of the sample stands for, if they are {@code rows} in all. */
    double multiplicity(int row, double rows) {
        return row < past ? Math.max(0, rows - (size - past)) / past : 1;
    }

    /**
     * Makes the recent rows earlier ones, by reservoir sampling.
     *
     * @param steps how many rows there have been
     * @param memory how many of the latest rows the sample should come from
     */
    void merge(long steps, long memory) {
        for (int row = capacity; row < size; row++) {
            long number = steps - size + row + 1;
            long slot = Long.remainderUnsigned(Shuffle.hash(number), Math.min(number, memory));
            if (slot < capacity) {
                System.arraycopy(cells, row * width, cells, (int) slot * width, width);
            }
        }
        past = capacity;
        size = capacity;
    }

    /** The values of an input that are not missing, in ascending order. */
    double[] sorted(int input) {
        double[] values = new double[size];
        int count = 0;
        for (int row = 0; row < size; row++) {
            values[count] = value(row, input);
            count += Double.isNaN(values[count]) ? 0 : 1;
        }
        Arrays.sort(values, 0, count);
        return Arrays.copyOf(values, count);
    }

    double[] sortedTargets(boolean lessOffsets) {
        double[] targets = new double[size];
        Arrays.setAll(targets, row -> extra(row, TARGET) - (lessOffsets ? extra(row, OFFSET) : 0));
        Arrays.sort(targets);
        return targets;
    }

    double meanOffset() {
        double sum = 0;
        for (int row = 0; row < size; row++) {
            sum += extra(row, OFFSET);
        }
        return sum / size;
    }

    /** It goes last in a state and changes only at its end, so that a small batch rewrites few stored pages. */
    void save(State state) {
        state.put("sample", Arrays.copyOf(cells, size * width));
    }
}
