package io.fsgd.table.value;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.text.Cells;
import java.util.Locale;
import java.util.Set;

/** Numbers as people write them: grouped, with a currency or percent sign, or negative as accountants have it. */
public final class Numbers {
    private static final Set<String> MISSING =
            Set.of("", "na", "n/a", "nan", "null", "none", "?", "#n/a", "<na>", "\\n");
    private static final String SPACES = " \u00A0\u202F\u2009";
    private static final String GROUP_MARKS = SPACES + "'’";
    private static final String CURRENCIES = "$€£¥₹";

    private Numbers() {}

    /** Whether a cleaned cell, where a number or a time should be, says that there is none. */
    public static boolean isMissing(String text) {
        return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    public static boolean isBoolean(String text) {
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    }

    /** The value of a cleaned cell, correctly rounded; NaN if it is no finite number in this notation. */
    public static double parse(String cell, Decimal decimal) {
        if (cell.isEmpty() || cell.length() > Cells.NUMBER_LENGTH || Character.isLetter(cell.charAt(0))) {
            return Double.NaN;
        }
        String text = cell.replace('−', '-');
        boolean bracketed = text.startsWith("(") && text.endsWith(")");
        int from = bracketed ? 1 : 0;
        int to = text.length() - from;
        int signs = from;
        int units = 0;
        boolean negative = bracketed;
        boolean percent = false;
        for (; from < to && isAffix(text.charAt(from), "+-"); from++) {
            char c = text.charAt(from);
            negative |= c == '-';
            signs += c == '-' || c == '+' ? 1 : 0;
            units += CURRENCIES.indexOf(c) >= 0 ? 1 : 0;
        }
        for (; from < to && isAffix(text.charAt(to - 1), "%-"); to--) {
            char c = text.charAt(to - 1);
            negative |= c == '-';
            percent |= c == '%';
            signs += c == '-' ? 1 : 0;
            units += c == '%' || CURRENCIES.indexOf(c) >= 0 ? 1 : 0;
        }
        double value = signs > 1 || units > 1 ? Double.NaN : unsigned(text.substring(from, to), decimal, percent);
        return negative ? -value : value;
    }

    /** The value with a decimal point, or else with a decimal comma, for when it does not matter which. */
    public static double parseEither(String cell) {
        double value = parse(cell, Decimal.POINT);
        return Double.isNaN(value) ? parse(cell, Decimal.COMMA) : value;
    }

    private static boolean isAffix(char c, String signs) {
        return signs.indexOf(c) >= 0 || CURRENCIES.indexOf(c) >= 0 || SPACES.indexOf(c) >= 0;
    }

    private static double unsigned(String text, Decimal decimal, boolean percent) {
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
        if (percent) {
            plain.append("e-2");
        } else if (at + 1 < text.length() && Character.toLowerCase(text.charAt(at)) == 'e') {
            int first = text.charAt(at + 1) == '-' || text.charAt(at + 1) == '+' ? at + 2 : at + 1;
            int end = digits(text, first, plain.append(text, at, first));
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
