package io.fsgd.store.embedded;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where the embedded database lives, from the settings under {@code fsgd}.
 *
 * @param binariesDir where the server's programs are unpacked, if not beside its data
 */
record EmbeddedSettings(Path dataDir, @Nullable Path binariesDir) {}
