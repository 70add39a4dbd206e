package io.fsgd.store;

import org.hibernate.bytecode.internal.none.BytecodeProviderImpl;
import org.hibernate.cfg.BytecodeSettings;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.config.BootstrapMode;

/**
 * Finds the entities and their repositories. These join the caller's transaction, and never open one of their own. They
 * are made last, because they need Hibernate, which starts on another thread.
 */
@Configuration(proxyBeanMethods = false)
@EntityScan
@EnableJpaRepositories(enableDefaultTransactions = false, bootstrapMode = BootstrapMode.DEFERRED)
class CatalogConfiguration {

    /** Hibernate makes its enhancer of entities before it has the services to which {@link PlainEntities} adds. */
    @Bean
    HibernatePropertiesCustomizer noEnhancer() {
        return properties -> properties.put(BytecodeSettings.BYTECODE_PROVIDER_INSTANCE, new BytecodeProviderImpl());
    }
}
