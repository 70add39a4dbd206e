package io.fsgd.learn.loss;

import org.jspecify.annotations.Nullable;

/**
 * A loss that is convex in {@code eta}, the prediction on the link scale. Implementations are immutable, and give the
 * same bits on every platform.
 */
public interface Loss {

    /** The name in definitions. */
    String name();

    /** The loss of one row; zero for a perfect prediction. For a likelihood, half the deviance. */
    double value(double y, double eta);

    /** The derivative of {@link #value} in {@code eta}. */
    double gradient(double y, double eta);

    /** The second derivative of {@link #value} in {@code eta}; zero where the loss is straight. */
    double curvature(double y, double eta);

    /** The prediction on the response scale. Finite for every finite {@code eta}. */
    default double response(double eta) {
        return eta;
    }

    /** The inverse of {@link #response}. Finite at the edges of the domain too. */
    default double link(double response) {
        return response;
    }

    /** Null if a finite target is in the domain; else what would be right, such as "a number above 0". */
    default @Nullable String expected(double y) {
        return null;
    }
}
