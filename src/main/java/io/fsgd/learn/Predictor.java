package io.fsgd.learn;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model as it stood after one batch. Immutable and thread-safe. */
public interface Predictor {

    /** The names of the terms, in the order of {@link Prediction#contributions}; the offset, if any, is the last. */
    List<String> terms();

    /** The link-scale value to which the contributions are added. */
    double intercept();

    /** The labels of a model with several classes, in the order of {@link Prediction#probabilities}; else empty. */
    default List<String> classes() {
        return List.of();
    }

    /** One intercept for each of {@link #classes}, or the only one of a model that has none. */
    default double[] intercepts() {
        return new double[] {intercept()};
    }

    /**
     * Opens a batch for prediction.
     *
     * @param level the coverage of the intervals, between 0 and 1, or null for none
     * @throws InvalidSpecException if the loss has no intervals
     */
    Cursor open(Rows rows, @Nullable Double level);

    /**
     * The curves and grids, most important first.
     *
     * @param term one of {@link #terms}, or null for all
     * @param points how many points a curve has, at least 2; a grid may have fewer along each axis
     */
    List<Component> components(@Nullable String term, int points);

    /** The same with a choice of spacing. {@link Spacing#DATA} may give fewer points, and is a wish that may go unmet. */
    default List<Component> components(@Nullable String term, int points, Spacing spacing) {
        return components(term, points);
    }

    /** Lookup tables that give the same predictions; null where the learner's state does that as it is. */
    default @Nullable State tables() {
        return null;
    }

    /** Roughly the heap that this predictor holds, for a cache to weigh. */
    long bytes();

    /** Predicts the rows of one batch, on one thread. */
    interface Cursor {
        /** The answer for one row, in an object that the next call overwrites. */
        Prediction predict(int row);

        /** What the user should know about the rows predicted so far, such as values beyond the learned range. */
        List<String> warnings();
    }
}
