package io.fsgd.api.http;

import io.fsgd.model.ModelException;
import io.fsgd.model.Names;
import io.fsgd.table.Upload;
import jakarta.servlet.http.HttpServletRequest;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * Unpacks a JSON document that was sent with gzip, whether or not {@code Content-Encoding} says so. Its reader must
 * bound how much it takes. Bodies of rows are unpacked by the table reader.
 */
public final class DocumentBodies {
    private static final byte[] GZIP_MAGIC = {0x1F, (byte) 0x8B};
    private static final int BUFFER_BYTES = 1 << 16;

    private DocumentBodies() {}

    public static InputStream decoded(HttpServletRequest request) throws IOException {
        return decoded(request.getInputStream(), request.getHeader(HttpHeaders.CONTENT_ENCODING));
    }

    public static InputStream decoded(Upload upload) throws IOException {
        return decoded(upload.body(), upload.contentEncoding());
    }

    private static InputStream decoded(InputStream body, @Nullable String encoding) throws IOException {
        boolean declared = declaresGzip(Objects.requireNonNullElse(encoding, ""));
        PushbackInputStream whole = new PushbackInputStream(body, GZIP_MAGIC.length) {
            /** Java 17 drops the later members of a gzip stream if none of their bytes have arrived yet. */
            @Override
            public int available() {
                return 1;
            }
        };
        byte[] start = whole.readNBytes(GZIP_MAGIC.length);
        whole.unread(start);
        if (Arrays.equals(start, GZIP_MAGIC)) {
            try {
                return new Unpacked(new GZIPInputStream(whole, BUFFER_BYTES));
            } catch (ZipException | EOFException e) {
                throw damaged();
            }
        }
        if (declared) {
            throw new ModelException(
                    ModelException.Kind.MALFORMED, "Content-Encoding says gzip, but the body is not gzip.");
        }
        return whole;
    }

    private static boolean declaresGzip(String encoding) {
        return switch (encoding.strip().toLowerCase(Locale.ROOT)) {
            case "", "identity" -> false;
            case "gzip", "x-gzip" -> true;
            default ->
                throw new ResponseStatusException(
                        HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                        "The content encoding " + Names.quote(encoding) + " is not supported; use gzip or none.");
        };
    }

    private static ModelException damaged() {
        return new ModelException(
                ModelException.Kind.MALFORMED, "The gzip body is damaged or cut short; compress it again.");
    }

    /** Tells damage to the compressed bytes from a broken connection. */
    private static final class Unpacked extends FilterInputStream {

        Unpacked(GZIPInputStream gzip) {
            super(gzip);
        }

        @Override
        public int read(byte[] into, int at, int length) throws IOException {
            try {
                return super.read(into, at, length);
            } catch (ZipException | EOFException e) {
                throw damaged();
            }
        }
    }
}
