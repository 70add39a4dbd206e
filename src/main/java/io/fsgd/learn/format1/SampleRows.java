package io.fsgd.learn.format1;

import io.fsgd.learn.State;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Scale;
import java.util.List;

/**
 * The rows that a format 1 model kept: a uniform sample of the earlier ones, then all those since. Only rows with weight
 * were kept. Immutable.
 */
public final class SampleRows {
    /** Targets, weights and offsets were clamped to this. */
    static final double LIMIT = 1e100;

    private static final int MAX_ROWS = 4096;
    private static final int MIN_ROWS = 1024;
    private static final int MAX_CELLS = 1 << 18;
    /** The target, the weight and the offset follow the inputs. */
    private static final int EXTRA = 3;

    private final double[] cells;
    private final int inputs;
    private final long streamRows;
    private final int capacity;

    SampleRows(State state, List<Scale> scales, long streamRows) {
        this.streamRows = streamRows;
        cells = state.numbersOrNaN("sample");
        inputs = scales.size();
        capacity = Math.max(MIN_ROWS, Math.min(MAX_CELLS / (inputs + EXTRA), MAX_ROWS));
        boolean sized = earlier() == 0 ? isComplete() : size() >= capacity && size() <= streamRows && room() > 0;
        State.require(
                state.has(Format1.SUCCESSOR) ? cells.length == 0 : cells.length % (inputs + EXTRA) == 0 && sized,
                "sample",
                "does not hold the number of rows that it should");
        for (int row = 0; row < size(); row++) {
            check(row, scales);
        }
    }

    public int size() {
        return cells.length / (inputs + EXTRA);
    }

    /** Whether these are all the rows with weight that the model has learned. */
    public boolean isComplete() {
        return size() == streamRows;
    }

    /** How many of the rows, from the first on, are the sample of earlier ones. */
    public int earlier() {
        return streamRows < capacity ? 0 : capacity;
    }

    /**
     * The {@linkplain Input#value value} of the input that has the curve with this number. A level's is its slot, and a
     * trend's is the whole timestamp. A missing value is NaN or, for a category, {@link Input#MISSING}.
     */
    public double value(int row, int input) {
        return cells[row * (inputs + EXTRA) + input];
    }

    public double target(int row) {
        return value(row, inputs);
    }

    public double weight(int row) {
        return value(row, inputs + 1);
    }

    public double offset(int row) {
        return value(row, inputs + 2);
    }

    /** How many more rows it could have taken before it was thinned. */
    int room() {
        return (earlier() == 0 ? capacity : capacity + capacity / 2) - size();
    }

    private void check(int row, List<Scale> scales) {
        State.require(
                Math.abs(target(row)) <= LIMIT
                        && Math.abs(offset(row)) <= LIMIT
                        && weight(row) > 0
                        && weight(row) <= LIMIT,
                "sample",
                "holds a target, weight or offset that is out of range");
        for (int input = 0; input < inputs; input++) {
            Scale scale = scales.get(input);
            double value = value(row, input);
            boolean fits = scale.input().hasLevels()
                    ? value == (int) value && value >= 0 && value < scale.slots()
                    : value == scale.input().wrapped(value);
            State.require(fits || Double.isNaN(value), "sample", "holds a value that its feature cannot have");
        }
    }
}
