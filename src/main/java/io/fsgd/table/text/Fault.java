package io.fsgd.table.text;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import org.jspecify.annotations.Nullable;

/** What is wrong with a row, before its place in the file is known. It has no stack trace, so skipping is cheap. */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Kind kind;
    private final @Nullable String column;
    private final @Nullable String value;
    private final @Nullable String expected;
    private final @Nullable String parameter;

    private Fault(
            Kind kind,
            String message,
            @Nullable String column,
            @Nullable String value,
            @Nullable String expected,
            @Nullable String parameter) {
        super(message, null, false, false);
        this.kind = kind;
        this.column = column;
        this.value = value;
        this.expected = expected;
        this.parameter = parameter;
    }

    public static Fault ofRow(Kind kind, String message) {
        return new Fault(kind, message, null, null, null, null);
    }

    public static Fault rowTooLong() {
        return ofRow(
                Kind.UNREADABLE,
                "the row is longer than the limit of " + Limits.ROW_BYTES + " bytes. Is a quote (\") left open?");
    }

    public static Fault ofCell(String column, String value, String expected, @Nullable String parameter) {
        String found = value.isEmpty() ? "no value" : Text.quote(value);
        String message = "found " + found + ", expected " + expected + ".";
        return new Fault(Kind.UNREADABLE, message, column, Text.brief(value), expected, parameter);
    }

    /** A value with more than one reading, which the parameter chooses between. */
    public static Fault ambiguous(String column, String value, String readings, String parameter) {
        String message = Text.quote(value) + " is ambiguous, and the other values do not settle it. " + readings;
        return new Fault(Kind.UNREADABLE, message, column, Text.brief(value), null, parameter);
    }

    /** The whole sentence; {@code place} is such as "Row 3 (line 4)". */
    public String describe(String place) {
        return place + (column == null ? "" : ", column " + Text.quote(column)) + ": " + getMessage();
    }

    public TableException at(@Nullable Long row, String place) {
        return new TableException(kind, describe(place), row, column, value, expected, parameter);
    }
}
