package io.fsgd.store;

import org.flywaydb.core.Flyway;
import org.springframework.boot.autoconfigure.preinitialize.BackgroundPreinitializer;

/** Loads Flyway and its plugins on Spring Boot's spare thread, while the main one is still reading configurations. */
final class FlywayPreinitializer implements BackgroundPreinitializer {

    @Override
    public void preinitialize() {
        Flyway.configure().load();
    }
}
