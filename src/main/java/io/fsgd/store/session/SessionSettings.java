package io.fsgd.store.session;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The bounds on every transaction.
 *
 * @param lockWait how long a write waits for a model that another instance is writing
 * @param idleTransaction how long an instance may be silent inside a transaction before PostgreSQL ends it
 */
@ConfigurationProperties("fsgd.database")
record SessionSettings(
        @DefaultValue("20s") Duration lockWait, @Nullable Duration idleTransaction) {

    SessionSettings {
        if (lockWait.toMillis() < 1 || (idleTransaction != null && idleTransaction.toSeconds() < 1)) {
            throw new IllegalArgumentException(
                    "fsgd.database.lock-wait must be at least 1ms, and fsgd.database.idle-transaction at least 1s.");
        }
    }

    /** The embedded database has no other instance to protect, so a long pause of the JVM should cost no batch there. */
    Duration silence(boolean external) {
        return Objects.requireNonNullElse(idleTransaction, external ? Duration.ofSeconds(10) : Duration.ofHours(1));
    }
}
