package io.fsgd.learn;

/** The order in which the rows of a batch are learned. */
public enum Order {
    /** The learner's choice: {@code auto} without forgetting shuffles, every other learner keeps the given order. */
    DEFAULT,
    GIVEN
}
