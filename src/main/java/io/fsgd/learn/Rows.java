package io.fsgd.learn;

import java.util.List;

/**
 * A batch of rows, each read as doubles: one cell per feature in the model's order, then the {@link #EXTRA} cells.
 *
 * <p>A feature's cell is finite, or NaN where the value is missing. A categorical cell is an index into {@link
 * #levels}, which belong to this batch alone. Rows can be read in any order, and by several threads at once.
 */
public interface Rows {
    /** The target, counted from the end of the features; 0 or 1 for a class, NaN in rows to be predicted. */
    int TARGET = 0;
    /** The weight, 1 where there is none. */
    int WEIGHT = 1;
    /** The offset on the link scale, 0 where there is none. */
    int OFFSET = 2;
    /** The prediction once served for this row, on the response scale, which the metrics then score; else NaN. */
    int SERVED = 3;

    int EXTRA = 4;

    int size();

    /** Copies the {@code features + EXTRA} cells of one row to {@code into}, from position {@code at}. */
    void read(int row, double[] into, int at);

    /** Says that these rows are about to be read, so that scattered ones can be fetched from memory together. */
    default void prefetch(int[] rows, int count) {}

    /** The names of a categorical feature's levels; empty for other features. */
    List<String> levels(int feature);
}
