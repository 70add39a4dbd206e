package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.text.Bytes;
import io.fsgd.table.text.ColumnStore;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;

/**
 * Rewrites a text whose cells are parted by runs of spaces, as R, NumPy and many instruments write it, with commas.
 * Quotes hold a cell together. Within them a quote is doubled or, as in R, follows a backslash.
 */
final class SpacedText {
    private static final int BUFFER = 8 << 10;
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final Pattern TIME = Pattern.compile("\\d\\d:\\d\\d:[\\d.]+");

    private final boolean textsAreQuoted;

    /** These hold one byte in each character. */
    private final StringBuilder pending = new StringBuilder();

    private final StringBuilder cell = new StringBuilder();
    private boolean inQuotes;
    private boolean wasQuoted;
    private boolean lineHasCells;
    private boolean afterDate;
    private char previous;

    private SpacedText(boolean textsAreQuoted) {
        this.textsAreQuoted = textsAreQuoted;
    }

    /** Where texts are quoted, a bare date and the bare time after it are one cell, as R writes a timestamp. */
    static void rewrite(InputStream text, boolean textsAreQuoted, Spool into) throws IOException {
        SpacedText writer = new SpacedText(textsAreQuoted);
        byte[] buffer = new byte[BUFFER];
        for (int count = text.read(buffer); count > 0; count = text.read(buffer)) {
            for (int i = 0; i < count; i++) {
                writer.add((char) (buffer[i] & 0xFF));
            }
            if (writer.cell.length() > Limits.ROW_BYTES) {
                throw Fault.rowTooLong().at(null, "In the body");
            }
            writer.flush(into);
        }
        if (writer.inQuotes) {
            throw new TableException(Kind.MALFORMED, "A quote (\") opens a cell and is never closed.");
        }
        writer.endCell();
        writer.flush(into);
    }

    private void add(char c) {
        if (c == '"' && inQuotes && previous == '\\') {
            cell.setCharAt(cell.length() - 1, c);
        } else if (c == '"' && (inQuotes || (cell.isEmpty() && !wasQuoted))) {
            inQuotes = !inQuotes;
            wasQuoted = true;
        } else if (!inQuotes && (c == ' ' || c == '\t' || Bytes.isLineEnd(c))) {
            endCell();
            if (Bytes.isLineEnd(c)) {
                pending.append(c);
                lineHasCells = false;
                afterDate = false;
            }
        } else {
            inQuotes |= c == '"' && wasQuoted && previous == '"';
            cell.append(c);
        }
        previous = c;
    }

    private void endCell() {
        String text = cell.toString();
        // NumPy starts its header with a hash.
        if (wasQuoted || !(text.isEmpty() || (text.equals("#") && !lineHasCells))) {
            boolean bare = !wasQuoted && text.indexOf(',') < 0 && text.indexOf('"') < 0;
            pending.append(afterDate && bare && TIME.matcher(text).matches() ? " " : lineHasCells ? "," : "");
            pending.append(bare ? text : ColumnStore.text(text));
            lineHasCells = true;
            afterDate = textsAreQuoted && bare && DATE.matcher(text).matches();
        }
        cell.setLength(0);
        wasQuoted = false;
    }

    private void flush(Spool into) {
        into.write(pending.toString().getBytes(ISO_8859_1), 0, pending.length());
        pending.setLength(0);
    }
}
