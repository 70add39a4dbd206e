package io.fsgd.learn.schedule;

import java.util.Map;

/**
 * The step and the basis size for row {@code i}, counted from 1, of a model with {@code p} features. Implementations
 * are immutable, refuse constants that make no sense, and give the same bits on every platform.
 */
public interface Schedule {

    /** The constants, under their names in a definition. */
    Map<String, Object> constants();

    /** The smoothness of a feature that has none of its own. */
    double s();

    /** The paper's γ. */
    double step(long i, int p);

    /** The paper's J for a feature of smoothness {@code s}. It never falls as {@code i} rises. */
    int terms(long i, int p, double s);

    /** The factor on the step of the {@code j}-th term, at most 1. */
    default double rate(int j) {
        return 1;
    }

    /** Whether predictions use the mean of all the iterates and not the last. */
    default boolean averaged() {
        return false;
    }
}
