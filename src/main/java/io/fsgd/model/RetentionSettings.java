package io.fsgd.model;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How long the service keeps what it saves on its own.
 *
 * @param automaticSnapshots how many of the latest it keeps per model, beside a few older ones; 0 takes none
 */
@ConfigurationProperties("fsgd.retention")
public record RetentionSettings(
        @DefaultValue("24h") Duration idempotencyKeys,
        @DefaultValue("7d") Duration rememberedRows,
        @DefaultValue("5") int automaticSnapshots) {

    public RetentionSettings {
        if (automaticSnapshots < 0) {
            throw new IllegalArgumentException(
                    "fsgd.retention.automatic-snapshots is " + automaticSnapshots + ", and must be at least 0.");
        }
    }
}
