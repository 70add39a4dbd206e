package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Weighted sums of the scores of rows, kept twice: in blocks for the latest rows, and in stretches for the whole stream.
 * A row changes only the open tally, which is added to its block and its stretch when either of them ends.
 */
final class Tallies {
    // A tally is these sums, side by side in an array.
    static final int WEIGHT = 0;
    static final int LOSS = 1;
    static final int BASELINE = 2;
    static final int OTHER = 3;
    static final int TARGETS = 4;
    static final int PREDICTIONS = 5;
    private static final int WIDTH = 6;

    /** The first release kept no sums of targets and predictions. */
    private static final int FIRST_WIDTH = 4;

    private static final int BLOCK_SHIFT = 7;
    private static final int BLOCK_ROWS = 1 << BLOCK_SHIFT;
    private static final int BLOCKS = 8;
    private static final int FIRST_STRETCH_ROWS = 4;
    private static final int STRETCHES = 64;

    /** A ring of the latest blocks. */
    private final double[] blocks = new double[BLOCKS * WIDTH];

    /** The whole stream in stretches of equal length, which are merged in pairs when they run out. */
    private final double[] stretches = new double[STRETCHES * WIDTH];

    private final double[] open = new double[WIDTH];
    private long rows;
    private int stretchShift;

    Tallies() {
        stretchShift = stretchShift(0);
    }

    Tallies(Tallies other) {
        rows = other.rows;
        stretchShift = other.stretchShift;
        System.arraycopy(other.open, 0, open, 0, WIDTH);
        System.arraycopy(other.blocks, 0, blocks, 0, blocks.length);
        System.arraycopy(other.stretches, 0, stretches, 0, stretches.length);
    }

    Tallies(State state) {
        rows = state.count("rows");
        stretchShift = stretchShift(rows);
        int width = state.numbers("blocks").length == BLOCKS * FIRST_WIDTH ? FIRST_WIDTH : WIDTH;
        read(state, "blocks", blocks, BLOCKS, width);
        read(state, "stretches", stretches, usedStretches(), width);
        if (width == WIDTH) {
            read(state, "open", open, 1, width);
        }
    }

    /** Counts a row, whose scores may then be {@link #add added}. */
    void nextRow() {
        if ((rows & (BLOCK_ROWS - 1) & (stretchRows() - 1)) == 0 && rows > 0) {
            close();
        }
        rows++;
    }

    /** Adds to one of the sums, for the row counted last. */
    void add(int sum, double amount) {
        open[sum] += amount;
    }

    long rows() {
        return rows;
    }

    /** The tallies of about the last thousand rows, in no particular order. */
    List<double[]> blocks() {
        return split(blocks, BLOCKS, blockOf(rows - 1));
    }

    long rowsInBlocks() {
        return Math.min(rows, (BLOCKS - 1) * BLOCK_ROWS + ((rows - 1) & (BLOCK_ROWS - 1)) + 1);
    }

    /** The tallies of the whole stream, in order. The last may be incomplete. */
    List<double[]> stretches() {
        return split(stretches, usedStretches(), usedStretches() - 1);
    }

    long stretchRows() {
        return 1L << stretchShift;
    }

    static double[] total(List<double[]> tallies) {
        double[] total = new double[WIDTH];
        for (double[] tally : tallies) {
            for (int sum = 0; sum < WIDTH; sum++) {
                total[sum] += tally[sum];
            }
        }
        return total;
    }

    void save(State state) {
        state.put("rows", rows)
                .put("open", open)
                .put("blocks", blocks)
                .put("stretches", Arrays.copyOf(stretches, usedStretches() * WIDTH));
    }

    /** Files the open tally, and makes room for the next row. */
    private void close() {
        for (int sum = 0; sum < WIDTH; sum++) {
            blocks[blockOf(rows - 1) * WIDTH + sum] += open[sum];
            stretches[(usedStretches() - 1) * WIDTH + sum] += open[sum];
            open[sum] = 0;
        }
        if (rows % BLOCK_ROWS == 0) {
            Arrays.fill(blocks, blockOf(rows) * WIDTH, (blockOf(rows) + 1) * WIDTH, 0);
        }
        if (rows >> stretchShift == STRETCHES) {
            mergeStretches();
        }
    }

    private static int blockOf(long row) {
        return (int) (row >> BLOCK_SHIFT) & (BLOCKS - 1);
    }

    private void mergeStretches() {
        for (int at = 0; at < stretches.length / 2; at++) {
            int first = at + at / WIDTH * WIDTH;
            stretches[at] = stretches[first] + stretches[first + WIDTH];
        }
        Arrays.fill(stretches, stretches.length / 2, stretches.length, 0);
        stretchShift++;
    }

    private int usedStretches() {
        return (int) ((rows - 1) >> stretchShift) + 1;
    }

    /** The binary logarithm of the length of a stretch once this many rows have been counted. */
    private static int stretchShift(long rows) {
        int shift = Integer.numberOfTrailingZeros(FIRST_STRETCH_ROWS);
        while (rows > (long) STRETCHES << shift) {
            shift++;
        }
        return shift;
    }

    /** Copies of the first {@code count} tallies, with the open one added to the {@code latest}. */
    private List<double[]> split(double[] sums, int count, int latest) {
        List<double[]> tallies = new ArrayList<>(count);
        for (int tally = 0; tally < count; tally++) {
            double[] copy = Arrays.copyOfRange(sums, tally * WIDTH, (tally + 1) * WIDTH);
            tallies.add(tally == latest ? total(List.of(copy, open)) : copy);
        }
        return tallies;
    }

    private static void read(State state, String name, double[] into, int count, int width) {
        double limit = Scorecard.MAX_TOTAL * Scorecard.MAX_LOSS;
        double[] saved = state.numbers(name, count * width);
        for (int at = 0; at < saved.length; at++) {
            double least = at % width < TARGETS ? 0 : -limit;
            State.require(saved[at] >= least && saved[at] <= limit, name, "holds a sum that is negative or too large");
            into[at / width * WIDTH + at % width] = saved[at];
        }
    }
}
