package io.fsgd.learn.metrics;

import io.fsgd.learn.loss.TargetKind;

/**
 * How a stream's rows stand for many cases. If one group's cases are split into a row for each outcome, a model that has
 * learned one of those rows is sure to be wrong about the next, so test-then-train scores say little. A stream only
 * ever moves down this list.
 */
enum Grouping {
    /** No row has stood for more than one case. */
    NONE,
    /** Some have, and nothing tells whether they were grouped by their target too. */
    UNKNOWN,
    /** Rows have stood for several cases of one class. */
    BY_OUTCOME,
    /** A target has been a share, so a group's outcomes are in one row. */
    SHARES;

    /** What is known after a row that stands for more than one case. */
    Grouping after(TargetKind kind, double y) {
        Grouping row = switch (kind) {
            case NUMBER -> UNKNOWN;
            case TWO_CLASSES -> y == 1 ? BY_OUTCOME : y == 0 ? UNKNOWN : SHARES;
            case SEVERAL_CLASSES -> BY_OUTCOME;
        };
        return row.compareTo(this) > 0 ? row : this;
    }
}
