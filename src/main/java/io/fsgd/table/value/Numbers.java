package io.fsgd.table.value;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.fsgd.table.ReadOptions.Decimal;
import java.math.BigDecimal;

/** Numbers as people write them: grouped, with a currency or percent sign, or negative as accountants have it. */
public final class Numbers {
    private static final String GROUP_MARKS = Amount.SPACES + "'’";

    private Numbers() {}

    /** Whether a cleaned cell, where a number or a time should be, is a standard word for none, such as NA. */
    public static boolean isMissing(String text) {
        return Placeholders.isStandard(text);
    }

    public static boolean isBoolean(String text) {
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    }

    /** The value of a cleaned cell, correctly rounded; NaN if it is no finite number in this notation. */
    public static double parse(String cell, Decimal decimal) {
        Amount amount = Amount.of(cell);
        return amount == null ? Double.NaN : amount.value(decimal);
    }

    /** The value with a decimal point, or else with a decimal comma, for when it does not matter which. */
    public static double parseEither(String cell) {
        double value = parse(cell, Decimal.POINT);
        return Double.isNaN(value) ? parse(cell, Decimal.COMMA) : value;
    }

    /** A number as a message shows it. */
    public static String show(double value) {
        boolean ordinary = value == 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e15);
        return ordinary ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString() : Double.toString(value);
    }

    /** The digits of an {@link Amount}, times a power of ten. */
    static double unsigned(String text, Decimal decimal, int power) {
        StringBuilder plain = new StringBuilder(text.length() + 3);
        int at = digits(text, 0, plain);
        if (at < text.length() && at > 0 && isGroupMark(text.charAt(at), decimal)) {
            at = at > 3 || plain.charAt(0) == '0' ? -1 : groups(text, at, plain);
        }
        if (at >= 0 && at < text.length() && text.charAt(at) == (decimal == Decimal.POINT ? '.' : ',')) {
            at = digits(text, at + 1, plain.append('.'));
        }
        if (at < 0 || plain.isEmpty() || (plain.length() == 1 && plain.charAt(0) == '.')) {
            return Double.NaN;
        }
        if (power != 0) {
            plain.append('e').append(power);
        } else if (at + 1 < text.length() && Character.toLowerCase(text.charAt(at)) == 'e') {
            int first = "+-−".indexOf(text.charAt(at + 1)) >= 0 ? at + 2 : at + 1;
            int end = digits(text, first, plain.append(text.substring(at, first).replace('−', '-')));
            at = end > first ? end : -1;
        }
        double value = at == text.length() ? JavaDoubleParser.parseDouble(plain) : Double.NaN;
        return Double.isFinite(value) ? value : Double.NaN;
    }

    private static boolean isGroupMark(char c, Decimal decimal) {
        return c == (decimal == Decimal.POINT ? ',' : '.') || GROUP_MARKS.indexOf(c) >= 0;
    }

    /** Reads groups of three digits, or India's twos before a last three. Returns where they end, or -1. */
    private static int groups(String text, int from, StringBuilder plain) {
        char mark = text.charAt(from);
        int at = from;
        int size = 0;
        while (at < text.length() && text.charAt(at) == mark) {
            int end = digits(text, at + 1, plain);
            size = end - at - 1;
            if (size != 3 && (size != 2 || mark != ',')) {
                return -1;
            }
            at = end;
        }
        return size == 3 ? at : -1;
    }

    /** Copies a run of digits in any script, and returns where it ends. */
    private static int digits(String text, int from, StringBuilder plain) {
        int at = from;
        for (; at < text.length() && Character.isDigit(text.charAt(at)); at++) {
            plain.append((char) ('0' + Character.digit(text.charAt(at), 10)));
        }
        return at;
    }
}
