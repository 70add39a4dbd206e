package io.fsgd.api.security;

import java.util.Locale;

/** What a scoped key may do with a model. Each level includes those before it. */
enum Access {
    PREDICT,
    READ,
    WRITE;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
