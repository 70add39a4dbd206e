package io.fsgd.learn.loss;

/** What the target column of a loss holds. */
public enum TargetKind {
    NUMBER,
    /** One of two labels, read as 0 or 1. In rows that have a frequency it may be the share of ones. */
    TWO_CLASSES,
    /** One of several labels, read as an index into the classes of its batch. */
    SEVERAL_CLASSES
}
