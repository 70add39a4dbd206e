package io.fsgd.learn.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Internal. Where some rows lie in a table of two sides, for the {@link Loops} that interpolate in several tables at once.
 *
 * @param at where the table begins
 * @param outer the side that has fractions only if the inner one has them too
 */
public record Stencil(int at, Side outer, Side inner) {

    /** How many tables are interleaved, so that each cell holds this many numbers. */
    public static final int TABLES = 4;

    /**
     * The rows' places along one side.
     *
     * @param fractions of the way from each row's node to the next; null if every row lies on its node
     * @param stride how many cells lie between one node and the next
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Side(int[] nodes, double @Nullable [] fractions, int stride) {}

    /** Of two sides in any order. */
    public static Stencil of(int at, Side first, Side second) {
        return second.fractions == null ? new Stencil(at, second, first) : new Stencil(at, first, second);
    }

    /** The first number of the cell at or before a row. */
    int cell(int row) {
        return TABLES * (at + outer.nodes[row] * outer.stride + inner.nodes[row] * inner.stride);
    }
}
