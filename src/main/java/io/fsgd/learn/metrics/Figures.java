package io.fsgd.learn.metrics;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers for messages. */
public final class Figures {
    private Figures() {}

    /** To four significant digits, and without an exponent unless the number is very large or small. */
    public static String rounded(double value) {
        if (!Double.isFinite(value)) {
            return "too large to tell";
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(4)).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 10 ? rounded.toPlainString() : rounded.toString();
    }
}
