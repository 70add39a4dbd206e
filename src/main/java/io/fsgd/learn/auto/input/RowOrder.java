package io.fsgd.learn.auto.input;

import io.fsgd.learn.kernel.Shuffle;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a batch's rows are read: as they are, or shuffled. Immutable.
 *
 * <p>A batch too long to be solved whole is shuffled in runs of a few neighbouring rows, because fetching single rows
 * from all over the memory would take longer than learning them. Every block of it still holds thousands of runs.
 */
final class RowOrder {
    private static final int LEAST_RUNS = 1 << 16;
    private static final int MAX_RUN_ROWS = 8;

    private final @Nullable Shuffle shuffle;
    private final int runRows;
    private final int runs;

    /** With a seed of null, the rows come in their own order. */
    RowOrder(int rows, @Nullable Long seed) {
        runRows = Math.max(1, Math.min((rows - 1) / LEAST_RUNS, MAX_RUN_ROWS));
        runs = rows / runRows;
        shuffle = seed == null ? null : new Shuffle(runs, seed);
    }

    /** Writes the numbers of the rows that come at {@code count} turns from {@code first} on. */
    void numbers(int first, int count, int[] into) {
        for (int i = 0; i < count; ) {
            int run = (first + i) / runRows;
            int within = (first + i) % runRows;
            if (shuffle == null || run >= runs) {
                for (; i < count; i++) {
                    into[i] = first + i;
                }
                return;
            }
            for (int start = shuffle.at(run) * runRows; within < runRows && i < count; within++) {
                into[i++] = start + within;
            }
        }
    }
}
