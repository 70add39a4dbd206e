package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.fsgd.table.TableException.Kind;
import java.util.Arrays;

/**
 * Splits delimited text into records and cells (RFC 4180, with any line end and with blanks around cells), passing
 * over blank records. It allocates nothing per cell, and reads plain numbers in the same sweep that finds their ends;
 * that is what makes it faster than a general CSV library.
 */
final class Records {
    // The shapes of a cell, as bits, so that a set of them is tested at once.
    static final int EMPTY = 1;
    static final int WHOLE = 1 << 1;
    /** A whole number with a leading zero, such as 007. */
    static final int PADDED = 1 << 2;
    /** A fraction that JSON or a workbook held as a number, so that no notation applies. */
    static final int TYPED = 1 << 3;

    static final int POINT = 1 << 4;
    /** Such as 1.234, whose value is given as a fraction though the point may part thousands. */
    static final int POINT_OR_GROUP = 1 << 5;

    static final int COMMA = 1 << 6;
    static final int COMMA_OR_GROUP = 1 << 7;
    /** A JSON object or array. */
    static final int NESTED = 1 << 8;
    /** Anything else. It has no value here, though {@link Numbers} may find one. */
    static final int TEXT = 1 << 9;

    /** The shapes whose value is the same in every notation. */
    static final int CERTAIN = WHOLE | PADDED | TYPED;

    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18
    };

    /** The text, which is changed in place where a quote is doubled. */
    byte[] bytes = new byte[0];

    /** The number of cells in the present record. */
    int count;

    int[] shapes = new int[16];
    double[] values = new double[16];
    int[] starts = new int[16];
    int[] ends = new int[16];

    private final byte delimiter;
    private final boolean typed;
    private final Limits limits;
    private int position;
    private int limit;
    private int rows;
    private int lines;
    private int firstLine;
    private int gaps;
    private boolean quoted;

    Records(byte delimiter, boolean typed, Limits limits) {
        this.delimiter = delimiter;
        this.typed = typed;
        this.limits = limits;
    }

    /** Starts on a text whose last byte, at {@code length - 1}, is a line end. */
    void reset(byte[] text, int length) {
        bytes = text;
        limit = length;
        position = 0;
        rows = 0;
        lines = 0;
        gaps = 0;
    }

    /** Moves to the next record that is not blank. */
    boolean next() {
        int blank = 0;
        while (position < limit) {
            firstLine = lines + 1;
            rows++;
            split();
            if (quoted || shapes[0] != EMPTY || filled() > 0) {
                gaps += blank;
                return true;
            }
            rows--;
            blank++;
        }
        return false;
    }

    /** The number of cells up to the last that holds anything. */
    int filled() {
        int filled = count;
        while (filled > 0 && shapes[filled - 1] == EMPTY) {
            filled--;
        }
        return filled;
    }

    int shape(int cell) {
        return cell < count ? shapes[cell] : EMPTY;
    }

    String text(int cell) {
        return cell < count ? Text.clean(new String(bytes, starts[cell], ends[cell] - starts[cell], UTF_8)) : "";
    }

    Place place() {
        return new Place(rows, firstLine);
    }

    /** The rows and lines read so far. */
    Place extent() {
        return new Place(rows, lines);
    }

    /** Where the next record starts. */
    int position() {
        return position;
    }

    /** How many blank records were followed by one that is not. */
    int gaps() {
        return gaps;
    }

    private void split() {
        byte[] text = bytes;
        int at = position;
        int cell = 0;
        quoted = false;
        while (true) {
            if (cell == shapes.length) {
                grow();
            }
            int end = number(cell, at, delimiter != ',', typed);
            int next = text[end];
            if (next == delimiter || Bytes.isLineEnd(next)) {
                starts[cell] = at;
                ends[cell] = end;
            } else {
                end = other(cell, at);
                next = text[end];
            }
            cell++;
            at = end + 1;
            if (next != delimiter) {
                position = next == '\r' && at < limit && text[at] == '\n' ? at + 1 : at;
                break;
            }
        }
        count = cell;
        lines++;
    }

    private void grow() {
        int room = 2 * shapes.length;
        shapes = Arrays.copyOf(shapes, room);
        values = Arrays.copyOf(values, room);
        starts = Arrays.copyOf(starts, room);
        ends = Arrays.copyOf(ends, room);
    }

    /**
     * Reads as much as looks like a plain number, and returns where that ends. Up to 2^53 the digits and the power of
     * ten are both exact doubles, so their quotient is correctly rounded (Clinger, 1990).
     */
    private int number(int cell, int from, boolean commaToo, boolean certain) {
        byte[] text = bytes;
        boolean negative = text[from] == '-';
        int first = negative ? from + 1 : from;
        int at = first;
        long digits = 0;
        int c = text[at];
        while (c >= '0' && c <= '9') {
            digits = 10 * digits + (c - '0');
            c = text[++at];
        }
        int whole = at - first;
        if (whole == 0) {
            shapes[cell] = EMPTY;
            return from;
        }
        int decimals = 0;
        int shape = whole > 1 && text[first] == '0' ? PADDED : WHOLE;
        if (c == '.' || (c == ',' && commaToo)) {
            int mark = at;
            shape = c == '.' ? POINT : COMMA;
            c = text[++at];
            while (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
                c = text[++at];
            }
            decimals = at - mark - 1;
            if (certain) {
                shape = TYPED;
            } else if (decimals == 3 && whole <= 3 && text[first] != '0') {
                shape <<= 1;
            }
        }
        if (whole + decimals >= POWERS_OF_TEN.length || digits > 1L << 53 || (c | 0x20) == 'e') {
            return longNumber(cell, from, at, shape, certain);
        }
        double value = digits / POWERS_OF_TEN[decimals];
        values[cell] = negative ? -value : value;
        shapes[cell] = shape;
        return at;
    }

    /** Goes on with a number that has an exponent, or too many digits for one division. */
    private int longNumber(int cell, int from, int digitsEnd, int digitsShape, boolean certain) {
        int end = digitsEnd;
        int shape = digitsShape;
        if ((bytes[end] | 0x20) == 'e') {
            int first = bytes[end + 1] == '-' || bytes[end + 1] == '+' ? end + 2 : end + 1;
            int last = first;
            while (bytes[last] >= '0' && bytes[last] <= '9') {
                last++;
            }
            if (last > first) {
                end = last;
                shape = certain || shape < POINT ? TYPED : POINT;
            }
        }
        boolean readable = digitsShape < COMMA && end - from <= Numbers.MAX_LENGTH;
        values[cell] = readable ? JavaDoubleParser.parseDouble(bytes, from, end - from) : Double.NaN;
        shapes[cell] = Double.isFinite(values[cell]) ? shape : TEXT;
        return shapes[cell] == TEXT ? from : end;
    }

    /** Reads a cell that is not just a number, and returns the position of the byte that ends it. */
    private int other(int cell, int from) {
        int start = from;
        while (isPadding(bytes[start], delimiter)) {
            start++;
        }
        int close = bytes[start] == '"' ? closingQuote(start) : -1;
        int stop = close < 0 ? start : close + 1;
        while (bytes[stop] != delimiter && !Bytes.isLineEnd(bytes[stop])) {
            stop++;
        }
        int end = stop;
        while (end > start && isPadding(bytes[end - 1], delimiter)) {
            end--;
        }
        boolean inQuotes = close >= 0 && end == close + 1;
        if (inQuotes) {
            quoted = true;
            end = unquote(++start, close);
        } else if (close >= 0 && lineEnds(start, close) > 0) {
            throw strayQuote();
        }
        if (end - start > limits.cellBytes()) {
            throw Fault.ofRow(Kind.UNREADABLE, tooLong(cell, limits));
        }
        starts[cell] = start;
        ends[cell] = end;
        if (start == end) {
            shapes[cell] = EMPTY;
        } else if (number(cell, start, inQuotes || delimiter != ',', false) != end) {
            shapes[cell] = typed && !inQuotes && bytes[start] == '{' ? NESTED : TEXT;
        }
        return stop;
    }

    static String tooLong(int cell, Limits limits) {
        return "cell " + (cell + 1) + " is longer than the limit of " + limits.cellBytes() + " bytes.";
    }

    static boolean isPadding(byte c, byte delimiter) {
        return c == ' ' || (c == '\t' && delimiter != '\t');
    }

    private int closingQuote(int opening) {
        int at = Bytes.indexOf(bytes, opening + 1, limit, '"');
        while (at < limit && bytes[at + 1] == '"') {
            at = Bytes.indexOf(bytes, at + 2, limit, '"');
        }
        if (at == limit) {
            throw strayQuote();
        }
        return at;
    }

    private static Fault strayQuote() {
        return Fault.ofRow(
                Kind.MALFORMED, "a quote (\") opens a cell and is not closed at its end. Inside quotes, write \"\".");
    }

    /** Makes doubled quotes single, and returns the new end. */
    private int unquote(int start, int close) {
        lines += typed ? 0 : lineEnds(start, close);
        int end = start;
        for (int at = start; at < close; at += bytes[at] == '"' ? 2 : 1) {
            bytes[end++] = bytes[at];
        }
        return end;
    }

    private int lineEnds(int from, int to) {
        int found = 0;
        for (int at = from; at < to; at++) {
            found += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
        }
        return found;
    }
}
