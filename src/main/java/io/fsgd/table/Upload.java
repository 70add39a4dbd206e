package io.fsgd.table;

import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** A body with the headers that describe it. Where they are absent or vague, its first bytes tell its form. */
public record Upload(
        InputStream body,
        @Nullable String contentType,
        @Nullable String contentEncoding) {}
