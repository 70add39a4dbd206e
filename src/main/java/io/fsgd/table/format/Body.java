package io.fsgd.table.format;

import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.Upload;
import io.fsgd.table.text.Bytes;
import io.fsgd.table.text.Spool;
import io.fsgd.table.text.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Takes a body off the wire, unpacking gzip on the way. */
final class Body {
    private static final int FIRST_READ = 1 << 10;
    private static final int LATER_READS = 128 << 10;

    /** A client may compress, for transport, a file that is compressed already. */
    private static final int GZIP_LAYERS = 2;

    private Body() {}

    /** What receiving a body shows of it. */
    record Traits(boolean gzipped, boolean ascii) {}

    /**
     * Copies the whole body.
     *
     * @throws IOException if the client's stream fails
     */
    static Traits receive(Upload upload, Spool into, long limit) throws IOException {
        boolean declared = declaresGzip(upload.contentEncoding());
        Source source = new Source(upload.body(), limit);
        try {
            Traits traits = unpack(source, into, declared, GZIP_LAYERS);
            if (!source.ended) {
                source.transferTo(OutputStream.nullOutputStream());
            }
            source.rethrow();
            return traits;
        } catch (ZipException | EOFException e) {
            source.rethrow();
            throw new TableException(Kind.MALFORMED, "The gzip body is damaged or cut short; compress it again.");
        }
    }

    private static boolean declaresGzip(@Nullable String encoding) {
        return switch (encoding == null ? "" : encoding.strip().toLowerCase(Locale.ROOT)) {
            case "", "identity" -> false;
            case "gzip", "x-gzip" -> true;
            default ->
                throw new TableException(
                        Kind.UNSUPPORTED,
                        "The content encoding " + Text.quote(String.valueOf(encoding))
                                + " is not supported; use gzip or none.");
        };
    }

    private static Traits unpack(InputStream in, Spool into, boolean declared, int layers) throws IOException {
        byte[] buffer = new byte[FIRST_READ];
        int count = in.readNBytes(buffer, 0, buffer.length);
        if (layers > 0 && Bytes.startsWith(buffer, 0x1F, 0x8B)) {
            try (InputStream gzip = new GZIPInputStream(rewound(Arrays.copyOf(buffer, count), in), LATER_READS)) {
                return unpack(new Source(gzip, into.limit()), into, false, layers - 1);
            }
        }
        if (declared) {
            throw new TableException(Kind.MALFORMED, "Content-Encoding says gzip, but the body is not gzip.");
        }
        boolean ascii = true;
        while (true) {
            ascii = ascii && Bytes.isAscii(buffer, count);
            into.write(buffer, 0, count);
            if (count < buffer.length) {
                return new Traits(layers < GZIP_LAYERS, ascii);
            }
            buffer = buffer.length < LATER_READS ? new byte[2 * buffer.length] : buffer;
            count = in.readNBytes(buffer, 0, buffer.length);
        }
    }

    private static InputStream rewound(byte[] taken, InputStream rest) throws IOException {
        PushbackInputStream whole = new PushbackInputStream(rest, taken.length);
        whole.unread(taken);
        return whole;
    }

    /** Counts a stream, leaves it open, and remembers its failure, which {@link GZIPInputStream} may swallow. */
    private static final class Source extends InputStream {
        private final InputStream in;
        private final long limit;
        private long count;
        private boolean ended;
        private @Nullable IOException failure;

        Source(InputStream in, long limit) {
            this.in = in;
            this.limit = limit;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int at, int length) throws IOException {
            try {
                int read = in.read(into, at, length);
                ended = read < 0;
                count += Math.max(read, 0);
                if (count > limit) {
                    throw Spool.tooLarge(limit);
                }
                return read;
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }

        /** Java 17 drops the later members of a gzip stream if none of their bytes have arrived yet. */
        @Override
        public int available() {
            return 1;
        }

        void rethrow() throws IOException {
            if (failure != null) {
                throw failure;
            }
        }
    }
}
