package io.fsgd.learn;

import java.util.Locale;

/** How a curve goes on beyond the range of values that it has learned. */
public enum Extrapolation {
    /** It keeps the value that it has at the edge. */
    FLAT,
    /** It follows a straight line on the link scale. For a timestamp this applies to the trend. */
    LINEAR;

    /** The name in definitions and messages. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
