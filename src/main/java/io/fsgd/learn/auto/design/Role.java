package io.fsgd.learn.auto.design;

/** What a block's functions are. Blocks with one role are a family, whose variances are drawn towards each other. */
public enum Role {
    INTERCEPT,
    /** The standardised value, which is what learns the difference between two nearly equal features. */
    LINE,
    MISSING,
    /** The slowest smooth functions of a curve. */
    SLOW,
    /** The rest of the smooth functions. */
    FAST,
    /** Hat functions on a few dozen knots, for steps and bumps. */
    MIDDLE,
    /** A hat function on every knot, for spikes and for values with effects of their own. */
    FINE,
    LEVELS,
    /** Products of the slowest smooth functions, or of levels. */
    SMOOTH_PAIR,
    COARSE_PAIR,
    MIDDLE_PAIR,
    FINE_PAIR
}
