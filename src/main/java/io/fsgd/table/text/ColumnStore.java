package io.fsgd.table.text;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns cells that arrive column by column into the rows of a typed {@link Table}. They wait in a spool, so that the
 * heap holds only a small buffer for each column, however long the columns are.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here comes from ByteBuffer.allocate.
public final class ColumnStore implements AutoCloseable {
    /** The cell of a missing value. Unlike nothing at all, it keeps a row of such cells from being blank. */
    public static final String NULL = "\"\"";

    /** The cell of a value that is not flat. */
    public static final String NESTED = "{...}";

    private static final int BUFFER = 4 << 10;

    private final long limit;
    private final Spool cells;
    private final List<Long> starts = new ArrayList<>();
    private ByteBuffer pending = ByteBuffer.allocate(BUFFER);
    private long textBytes;

    /** Holds cells whose rows take at most so many bytes as text. */
    public ColumnStore(long limit) {
        this.limit = limit;
        this.cells = new Spool(Long.MAX_VALUE);
    }

    /** The cell of a text. */
    public static String text(String value) {
        return '"' + value.replace("\"", "\"\"") + '"';
    }

    public void startColumn() {
        starts.add(cells.size() + pending.position());
    }

    public void add(byte[] cell) {
        textBytes += cell.length + 1;
        if (textBytes > limit) {
            throw Spool.tooLarge(limit);
        }
        pending = withRoom(pending, Integer.BYTES + cell.length, cells)
                .putInt(cell.length)
                .put(cell);
    }

    /** Writes the rows, of which every column must have this many. */
    public void writeRows(long rows, Spool into) {
        cells.write(pending.array(), 0, pending.position());
        Cursor[] columns = starts.stream().map(Cursor::new).toArray(Cursor[]::new);
        ByteBuffer out = ByteBuffer.allocate(BUFFER);
        for (long row = 0; row < rows; row++) {
            for (int column = 0; column < columns.length; column++) {
                Cursor cursor = columns[column];
                int length = cursor.nextLength();
                out = withRoom(out, length + 1, into);
                cursor.copy(out, length);
                out.put((byte) (column + 1 < columns.length ? ',' : '\n'));
            }
        }
        into.write(out.array(), 0, out.position());
    }

    private static ByteBuffer withRoom(ByteBuffer buffer, int room, Spool overflow) {
        if (buffer.remaining() >= room) {
            return buffer;
        }
        overflow.write(buffer.array(), 0, buffer.position());
        return buffer.capacity() >= room ? buffer.clear() : ByteBuffer.allocate(room);
    }

    @Override
    public void close() {
        cells.close();
    }

    private final class Cursor {
        private final ByteBuffer window;
        private long position;

        Cursor(long start) {
            position = start;
            window = ByteBuffer.allocate((int) Math.min(BUFFER, cells.size() - start))
                    .limit(0);
        }

        int nextLength() {
            if (window.remaining() < Integer.BYTES) {
                int length = (int) Math.min(window.capacity(), cells.size() - position);
                cells.read(position, window.array(), 0, length);
                window.clear().limit(length);
            }
            position += Integer.BYTES;
            return window.getInt();
        }

        void copy(ByteBuffer into, int length) {
            if (window.remaining() >= length) {
                window.get(into.array(), into.position(), length);
            } else {
                cells.read(position, into.array(), into.position(), length);
                window.limit(0);
            }
            position += length;
            into.position(into.position() + length);
        }
    }
}
