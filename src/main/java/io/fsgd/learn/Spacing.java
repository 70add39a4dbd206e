package io.fsgd.learn;

/** Where the points of a numeric feature's curve are put. */
public enum Spacing {
    /** At equal distances from the least value learned to the greatest. */
    EVEN,
    /** Where the data lies: closer together where rows are dense, and at each value of a feature that has few. */
    DATA
}
