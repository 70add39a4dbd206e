package io.fsgd.learn.loss;

/** The scale on which a loss's errors are alike in size whatever the prediction, and on which intervals are learned. */
public enum ErrorScale {
    /** The loss has no prediction intervals. */
    NONE,
    /** The plain difference between target and prediction. */
    ADDITIVE,
    /** The difference over the root of the mean, because the variance of a count follows its mean. */
    COUNT,
    /** Whether the target is exactly zero, as it often is, and {@link #RELATIVE} where it is not. */
    OVERDISPERSED,
    /** The logarithm of the ratio of target to prediction. */
    RELATIVE
}
