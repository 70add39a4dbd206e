package io.fsgd.learn;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A batch of rows, each read as doubles: one cell per feature in the model's order, then the {@link #EXTRA} cells.
 *
 * <p>A feature's cell is finite, or NaN where the value is missing. A categorical cell is an index into {@link
 * #levels}, which belong to this batch alone. Rows can be read in any order, and by several threads at once.
 */
public interface Rows {
    /**
     * The target, counted from the end of the features. It is 0 or 1 for one of two classes, an index into {@link
     * #classes} for one of several, and NaN in rows to be predicted.
     */
    int TARGET = 0;
    /** The weight, 1 where there is none. */
    int WEIGHT = 1;
    /** The offset on the link scale, 0 where there is none. */
    int OFFSET = 2;
    /**
     * The prediction once served for this row, on the response scale, which the metrics then score; else NaN. With
     * several classes it is the probability that was served for the row's own class, and 0 if that was not yet known.
     */
    int SERVED = 3;

    int EXTRA = 4;

    int size();

    /** Copies the {@code features + EXTRA} cells of one row to {@code into}, from position {@code at}. */
    void read(int row, double[] into, int at);

    /** Says that these rows are about to be read, so that scattered ones can be fetched from memory together. */
    default void prefetch(int[] rows, int count) {}

    /** The names of a categorical feature's levels; empty for other features. */
    List<String> levels(int feature);

    /**
     * How many cases this row stands for: a finite number, 0 or more. Unlike a weight, which is relative, a frequency
     * of 5 is as much evidence as five such rows.
     */
    default double frequency(int row) {
        return 1;
    }

    /** The labels that the targets of a model with several classes point to. They belong to this batch alone. */
    default List<String> classes() {
        return List.of();
    }

    /** With several classes, the label that was once served for this row, if it has a {@link #SERVED} cell. */
    default @Nullable String servedLabel(int row) {
        return null;
    }
}
