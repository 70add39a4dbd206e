package io.fsgd.kafka;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;

/** Leaves out Spring Boot's Kafka configuration when there are no brokers, which shortens the start. */
final class OnlyWithBrokers implements AutoConfigurationImportFilter, EnvironmentAware {
    private boolean brokers;

    static boolean brokersAreGiven(Environment environment) {
        return Binder.get(environment)
                .bind("spring.kafka.bootstrap-servers", String[].class)
                .map(brokers -> brokers.length > 0)
                .orElseGet(() -> false);
    }

    @Override
    public void setEnvironment(Environment environment) {
        brokers = brokersAreGiven(environment);
    }

    @Override
    public boolean[] match(@Nullable String[] configurations, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[configurations.length];
        for (int i = 0; i < kept.length; i++) {
            String name = configurations[i];
            kept[i] = brokers || name == null || !name.startsWith("org.springframework.boot.kafka.");
        }
        return kept;
    }
}
