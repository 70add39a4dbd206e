package io.fsgd.table;

import io.fsgd.table.text.Text;
import org.jspecify.annotations.Nullable;

/** A body that cannot be read. The message is written for the user, and repeats what the getters give. */
public final class TableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Whose fault it is, in HTTP's terms. */
    public enum Kind {
        /** The syntax of the body or of an option is broken. */
        MALFORMED(400),
        TOO_LARGE(413),
        /** The body is in a format or encoding that is not read. */
        UNSUPPORTED(415),
        /** The body is well formed, but a column or a value is wrong or ambiguous. */
        UNREADABLE(422);

        private final int status;

        Kind(int status) {
            this.status = status;
        }

        public int status() {
            return status;
        }
    }

    private final Kind kind;
    private final @Nullable Long row;
    private final @Nullable String column;
    private final @Nullable String value;
    private final @Nullable String expected;
    private final @Nullable String parameter;

    public TableException(
            Kind kind,
            String message,
            @Nullable Long row,
            @Nullable String column,
            @Nullable String value,
            @Nullable String expected,
            @Nullable String parameter) {
        super(message);
        this.kind = kind;
        this.row = row;
        this.column = column;
        this.value = value;
        this.expected = expected;
        this.parameter = parameter;
    }

    public TableException(Kind kind, String message) {
        this(kind, message, null, null, null, null, null);
    }

    public static TableException ofColumn(Kind kind, String column, String message) {
        return new TableException(kind, message, null, Text.brief(column), null, null, null);
    }

    public static TableException ofParameter(Kind kind, String parameter, String message) {
        return new TableException(kind, message, null, null, null, null, parameter);
    }

    /** The same refusal, with sentences that show the way on. */
    TableException with(String advice) {
        return advice.isEmpty()
                ? this
                : new TableException(kind, getMessage() + advice, row, column, value, expected, parameter);
    }

    public Kind kind() {
        return kind;
    }

    /** The row at fault, 1 being the first row of data. */
    public @Nullable Long row() {
        return row;
    }

    public @Nullable String column() {
        return column;
    }

    /** The value at fault, cut short if it is long. */
    public @Nullable String value() {
        return value;
    }

    /** What would be right in place of the value. */
    public @Nullable String expected() {
        return expected;
    }

    /** The query parameter that settles the matter. */
    public @Nullable String parameter() {
        return parameter;
    }
}
