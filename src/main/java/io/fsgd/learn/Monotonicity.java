package io.fsgd.learn;

import java.util.Locale;

/** The direction in which the prediction may move as a feature grows and all the others stay as they are. */
public enum Monotonicity {
    NONE(0),
    INCREASING(1),
    DECREASING(-1);

    private final int sign;

    Monotonicity(int sign) {
        this.sign = sign;
    }

    /** The sign that the slope must not oppose, or 0 if it is free. */
    public int sign() {
        return sign;
    }

    /** The name in definitions and messages. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
