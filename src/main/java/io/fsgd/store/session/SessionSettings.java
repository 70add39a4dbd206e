package io.fsgd.store.session;

import java.time.Duration;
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
        @DefaultValue("20s") Duration lockWait,
        @DefaultValue("10s") Duration idleTransaction) {

    SessionSettings {
        if (lockWait.toMillis() < 1 || idleTransaction.toSeconds() < 1) {
            throw new IllegalArgumentException(
                    "fsgd.database.lock-wait must be at least 1ms, and fsgd.database.idle-transaction at least 1s.");
        }
    }
}
