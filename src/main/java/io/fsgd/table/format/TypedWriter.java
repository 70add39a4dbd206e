package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.table.text.ColumnStore;
import io.fsgd.table.text.Spool;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the rows of JSON or of a sheet as comma-separated text, in which only texts have quotes. */
final class TypedWriter {
    private static final int FLUSH_CHARS = 32 << 10;

    private final Spool into;
    private final StringBuilder pending = new StringBuilder();

    TypedWriter(Spool into) {
        this.into = into;
    }

    /** Writes cells that are null, bare numbers or the result of {@link ColumnStore#text}. */
    void row(List<@Nullable String> cells) {
        for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i);
            pending.append(i == 0 ? "" : ",").append(cell == null ? "" : cell);
        }
        pending.append('\n');
        if (pending.length() > FLUSH_CHARS) {
            flush();
        }
    }

    void flush() {
        byte[] bytes = pending.toString().getBytes(UTF_8);
        into.write(bytes, 0, bytes.length);
        pending.setLength(0);
    }
}
