package io.fsgd.table;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.fsgd.table.TableException.Kind;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are written once and then read at will: on the heap while they are few, then in a temporary file that
 * only its owner can open. On Unix the file has no name from the start, so not even a crash leaves it behind.
 *
 * <p>A failing file throws {@link UncheckedIOException}, which tells it apart from a failing client.
 */
final class Spool extends OutputStream {
    private static final int HEAP_BYTES = 2 << 20;

    /** The JDK copies through a native buffer of the size of each transfer, and keeps one for each thread. */
    private static final int TRANSFER_BYTES = 128 << 10;

    private final long limit;
    private byte[] heap = new byte[0];
    private @Nullable FileChannel file;
    private long size;

    Spool(long limit) {
        this.limit = limit;
    }

    static TableException tooLarge(long limit) {
        return new TableException(
                Kind.TOO_LARGE,
                "The body is larger than the limit of " + limit + " bytes once unpacked; send it in several batches.");
    }

    long limit() {
        return limit;
    }

    long size() {
        return size;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
        if (size + length > limit) {
            throw tooLarge(limit);
        }
        if (file == null && size + length <= HEAP_BYTES) {
            if (size + length > heap.length) {
                heap = Arrays.copyOf(heap, (int) Math.min(HEAP_BYTES, Math.max(size + length, 2L * heap.length)));
            }
            System.arraycopy(bytes, from, heap, (int) size, length);
        } else {
            try {
                if (file == null) {
                    file = FileChannel.open(Files.createTempFile("fsgd-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
                    append(file, heap, 0, (int) size);
                    heap = new byte[0];
                }
                append(file, bytes, from, length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        size += length;
    }

    private static void append(FileChannel file, byte[] bytes, int from, int length) throws IOException {
        for (int done = 0; done < length; ) {
            done += file.write(ByteBuffer.wrap(bytes, from + done, Math.min(TRANSFER_BYTES, length - done)));
        }
    }

    /** Copies bytes that all lie within the spool. */
    void read(long position, byte[] into, int at, int length) {
        if (file == null) {
            System.arraycopy(heap, (int) position, into, at, length);
            return;
        }
        try {
            for (int done = 0; done < length; ) {
                ByteBuffer part = ByteBuffer.wrap(into, at + done, Math.min(TRANSFER_BYTES, length - done));
                int count = file.read(part, position + done);
                if (count < 0) {
                    throw new EOFException("A temporary file is shorter than what was written to it.");
                }
                done += count;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Up to {@code most} bytes from a position. */
    byte[] bytes(long position, int most) {
        byte[] bytes = new byte[(int) Math.min(most, size - position)];
        read(position, bytes, 0, bytes.length);
        return bytes;
    }

    InputStream stream(long from) {
        return new InputStream() {
            private long position = from;

            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] into, int at, int length) {
                if (position == size && length > 0) {
                    return -1;
                }
                int count = (int) Math.min(length, size - position);
                Spool.this.read(position, into, at, count);
                position += count;
                return count;
            }
        };
    }

    /** A part for random access, which is valid until the spool is closed. */
    ByteBuffer view(long position, int length) {
        try {
            return file == null
                    ? ByteBuffer.wrap(heap, (int) position, length).slice()
                    : file.map(FileChannel.MapMode.READ_ONLY, position, length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try (FileChannel closing = file) {
            // A mapping lasts until it is collected; truncating gives back its memory and disk now.
            if (closing != null && closing.isOpen()) {
                closing.truncate(0);
            }
        } catch (IOException expected) {
            // Windows cannot truncate a mapped file, and deletes it when the mapping goes.
        }
    }
}
