package io.fsgd.learn.fitted;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as warnings show them. */
public final class Words {
    private static final MathContext DIGITS = new MathContext(7);

    private Words() {}

    /** A number to seven significant digits, with an exponent only if it is very large or very small. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return value > 0 ? "above 1E+308" : "below -1E+308";
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
        return Math.abs(value) < 1e12 && Math.abs(value) > 1e-6 ? rounded.toPlainString() : rounded.toString();
    }
}
