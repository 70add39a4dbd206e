package io.fsgd.learn.auto.input;

import io.fsgd.learn.kernel.Shuffle;
import java.util.stream.IntStream;

/** How many rows a model keeps, and the reservoir sampling that chooses among those it has summarised. */
public final class Sample {
    public static final int MAX_ROWS = 4096;

    private static final int MIN_ROWS = 1024;
    private static final int MAX_CELLS = 1 << 18;
    private static final int MAX_BLOCK_ROWS = 1 << 17;
    private static final int MAX_BLOCK_CELLS = 1 << 21;

    private Sample() {}

    /** How many rows the sample holds, and how many recent rows a solve must find to summarise them. */
    public static int capacity(int inputs) {
        return Math.max(MIN_ROWS, Math.min(MAX_CELLS / (inputs + RowBuffer.EXTRA), MAX_ROWS));
    }

    /** How many recent rows there may be between two solves. */
    public static int recentRows(int inputs) {
        return Math.max(MIN_ROWS, Math.min(MAX_CELLS / (inputs + RowBuffer.EXTRA), 2 * MAX_ROWS));
    }

    /** How many rows of one large batch are solved together. Each class takes the memory of about three columns. */
    public static int blockRows(int inputs, int outputs) {
        int rows = MAX_BLOCK_CELLS / (inputs + RowBuffer.EXTRA + 2 * outputs);
        return Math.max(capacity(inputs), Math.min(rows, MAX_BLOCK_ROWS));
    }

    /**
     * A uniform sample of all rows, from one of the earlier rows and all the recent ones.
     *
     * @param rows how many rows there have been, the recent ones included
     * @param memory over how many rows a row's chance to stay falls by the factor e, as its weight does
     */
    public static RowBuffer merged(RowBuffer sample, RowBuffer recent, long rows, double memory, int capacity) {
        int size = Math.min(capacity, sample.size() + recent.size());
        RowBuffer filled = size == sample.size()
                ? sample
                : sample.pick(IntStream.range(0, size).toArray(), recent);
        int[] places = new int[recent.size()];
        int[] numbers = new int[recent.size()];
        int count = 0;
        for (int r = Math.max(0, size - sample.size()); r < recent.size(); r++) {
            long number = rows - recent.size() + r + 1;
            long place = (Shuffle.hash(number) >>> 1) % (long) Math.max(capacity, Math.min((double) number, memory));
            if (place < capacity) {
                places[count] = (int) place;
                numbers[count++] = r;
            }
        }
        return filled.replaced(places, recent, numbers, count);
    }
}
