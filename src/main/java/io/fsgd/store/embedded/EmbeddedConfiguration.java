package io.fsgd.store.embedded;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

@Configuration(proxyBeanMethods = false)
@Conditional(EmbeddedConfiguration.NoExternalDatabase.class)
class EmbeddedConfiguration {

    @Bean
    static EarlyStart earlyStart(Environment environment) {
        return new EarlyStart(Binder.get(environment).bindOrCreate("fsgd", EmbeddedSettings.class));
    }

    /** The connection pool depends on this bean, so the server stops only after requests and the pool have ended. */
    @Bean(destroyMethod = "")
    EmbeddedDatabase embeddedDatabase(EarlyStart start) {
        return start.await();
    }

    static final class NoExternalDatabase implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !StringUtils.hasText(context.getEnvironment().getProperty("spring.datasource.url"));
        }
    }
}
