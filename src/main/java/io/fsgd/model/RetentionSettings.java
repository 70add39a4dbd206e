package io.fsgd.model;

import jakarta.validation.constraints.Min;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.validation.annotation.Validated;

/**
 * How long the service keeps what it saves on its own.
 *
 * @param automaticSnapshots how many of the latest it keeps per model, beside a few older ones; 0 takes none
 */
@Validated
@ConfigurationProperties("fsgd.retention")
public record RetentionSettings(
        @DefaultValue("24h") Duration idempotencyKeys,
        @DefaultValue("7d") Duration rememberedRows,
        @DefaultValue("5") @Min(0) int automaticSnapshots) {}
