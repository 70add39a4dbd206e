package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.text.Bytes;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Spool;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Rewrites a text whose cells are parted by runs of spaces, as R, NumPy and many instruments write it, with commas.
 * Quotes hold a cell together, and within them a backslash escapes a quote, as in R.
 */
final class SpacedText {
    private static final int BUFFER = 8 << 10;

    private final Spool into;
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
    private final ByteArrayOutputStream cell = new ByteArrayOutputStream();
    private boolean lineHasCells;
    private boolean needsQuotes;

    private SpacedText(Spool into) {
        this.into = into;
    }

    static void rewrite(InputStream text, Spool into) throws IOException {
        SpacedText writer = new SpacedText(into);
        byte[] buffer = new byte[BUFFER];
        boolean inQuotes = false;
        int previous = '\n';
        ByteArrayOutputStream cell = writer.cell;
        for (int count = text.read(buffer); count > 0; count = text.read(buffer)) {
            for (int i = 0; i < count; i++) {
                int c = buffer[i];
                if (inQuotes && previous == '\\' && c != '"') {
                    cell.write('\\');
                }
                if (c == '"' && (inQuotes || cell.size() == 0 || (writer.needsQuotes && previous == '"'))) {
                    boolean literal = inQuotes ? previous == '\\' : previous == '"';
                    cell.write(new byte[] {'"', '"'}, 0, literal ? 2 : 0);
                    inQuotes = !inQuotes || literal;
                    writer.needsQuotes = true;
                } else if (!inQuotes && (c == ' ' || c == '\t' || Bytes.isLineEnd(c))) {
                    writer.endCell(c);
                } else if (!inQuotes || c != '\\') {
                    writer.needsQuotes |= c == ',' || c == '"';
                    cell.write(new byte[] {(byte) c, '"'}, 0, c == '"' ? 2 : 1);
                }
                previous = c;
            }
            if (cell.size() > Limits.ROW_BYTES) {
                throw Fault.rowTooLong().at(null, "In the body");
            }
            writer.flush();
        }
        if (inQuotes) {
            throw new TableException(Kind.MALFORMED, "A quote (\") opens a cell and is never closed.");
        }
        writer.endCell(' ');
        writer.flush();
    }

    private void endCell(int end) {
        // NumPy starts its header with a hash.
        boolean hash = !lineHasCells && !needsQuotes && cell.size() == 1 && cell.toByteArray()[0] == '#';
        if ((cell.size() > 0 || needsQuotes) && !hash) {
            pending.writeBytes(((lineHasCells ? "," : "") + (needsQuotes ? "\"" : "")).getBytes(UTF_8));
            pending.writeBytes(cell.toByteArray());
            if (needsQuotes) {
                pending.write('"');
            }
            lineHasCells = true;
        }
        cell.reset();
        needsQuotes = false;
        if (Bytes.isLineEnd(end)) {
            pending.write(end);
            lineHasCells = false;
        }
    }

    private void flush() {
        into.write(pending.toByteArray(), 0, pending.size());
        pending.reset();
    }
}
