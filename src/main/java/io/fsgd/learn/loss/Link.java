package io.fsgd.learn.loss;

/** The function that takes a prediction to the scale on which a model's terms are added up. */
public enum Link {
    IDENTITY,
    LOG,
    LOGIT,
    /** There is one sum of terms for each class, and the probabilities are proportional to their exponentials. */
    SOFTMAX
}
