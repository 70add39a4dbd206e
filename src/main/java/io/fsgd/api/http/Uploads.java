package io.fsgd.api.http;

import io.fsgd.model.LimitSettings;
import io.fsgd.model.ModelException;
import io.fsgd.model.ModelException.Kind;
import io.fsgd.table.Upload;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.concurrent.Semaphore;
import org.apache.tomcat.util.http.fileupload.impl.SizeException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/** Opens the bodies of requests, raw or as the file of a form, and admits only a few large ones at once. */
@Component
public final class Uploads {
    /** A body of this size or more is an upload, of which only a few may be in progress at once. */
    private static final int SMALL_BODY_BYTES = 1 << 20;

    private final LimitSettings limits;
    private final Semaphore places;

    /** What a route does with a body. */
    public interface Use<T> {
        T apply(Upload upload) throws IOException;
    }

    Uploads(LimitSettings limits) {
        this.limits = limits;
        this.places = new Semaphore(limits.uploads());
    }

    public <T> T read(HttpServletRequest request, Use<T> use) throws IOException {
        if (request.getContentLengthLong() > limits.bodySize().toBytes()) {
            throw ModelException.bodyTooLarge(limits);
        }
        return readAnySize(request, use);
    }

    /** For a route that has a limit of its own, and applies it. */
    public <T> T readAnySize(HttpServletRequest request, Use<T> use) throws IOException {
        long length = request.getContentLengthLong();
        boolean multipart = StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/");
        try (Place place = new Place()) {
            if (length >= SMALL_BODY_BYTES || (multipart && length < 0)) {
                place.take();
            }
            if (multipart) {
                Part file = file(request);
                try (InputStream body = file.getInputStream()) {
                    return use.apply(new Upload(body, file.getContentType(), null));
                }
            }
            InputStream body = length < 0 ? new Counted(request.getInputStream(), place) : request.getInputStream();
            return use.apply(
                    new Upload(body, request.getContentType(), request.getHeader(HttpHeaders.CONTENT_ENCODING)));
        }
    }

    private Part file(HttpServletRequest request) {
        Collection<Part> parts;
        try {
            parts = request.getParts();
        } catch (IOException | ServletException | IllegalStateException e) {
            throw NestedExceptionUtils.getMostSpecificCause(e) instanceof SizeException
                    ? ModelException.bodyTooLarge(limits)
                    : new ModelException(Kind.MALFORMED, "The multipart body is malformed or broke off.");
        }
        if (parts.size() != 1) {
            throw new ModelException(
                    Kind.MALFORMED,
                    "The form has " + parts.size() + " parts; send one file, and put options in the query string.");
        }
        return parts.iterator().next();
    }

    /** One request's place among the uploads, if it needs one. */
    private final class Place implements Closeable {
        private boolean taken;

        void take() {
            if (!taken && !places.tryAcquire()) {
                throw new ModelException(
                        Kind.BUSY,
                        limits.uploads() + " uploads are in progress (fsgd.limits.uploads). Try again in a moment.");
            }
            taken = true;
        }

        @Override
        public void close() {
            if (taken) {
                places.release();
            }
        }
    }

    /** A body of unknown length takes its place only once it proves large, since many clients chunk even one row. */
    private static final class Counted extends FilterInputStream {
        private final Place place;
        private long count;

        Counted(InputStream body, Place place) {
            super(body);
            this.place = place;
        }

        @Override
        public int read(byte[] into, int at, int length) throws IOException {
            int read = super.read(into, at, length);
            count += Math.max(read, 0);
            if (count >= SMALL_BODY_BYTES) {
                place.take();
            }
            return read;
        }
    }
}
