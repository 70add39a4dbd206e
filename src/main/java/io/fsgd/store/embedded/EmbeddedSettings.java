package io.fsgd.store.embedded;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Where the embedded database lives.
 *
 * @param binariesDir where the server's programs are unpacked, if not beside its data
 */
@ConfigurationProperties("fsgd")
record EmbeddedSettings(Path dataDir, @Nullable Path binariesDir) {}
