package io.fsgd.api.contract;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.springdoc.webmvc.ui.SwaggerIndexPageTransformer;
import org.springdoc.webmvc.ui.SwaggerIndexTransformer;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** Sets springdoc up at the first request for the contract or for Swagger UI, since that takes a tenth of a start. */
@Configuration(proxyBeanMethods = false)
class LazyContract {
    private static final String CONTROLLER = "openApiResource";
    private static final Pattern SPRINGDOC = Pattern.compile("org\\.springdoc\\.(webmvc\\.)?core\\.configuration\\.");

    /** Some of springdoc's beans work only by being created, so its controller is made to wait for them all. */
    @Bean
    static BeanFactoryPostProcessor deferSpringdoc() {
        return beans -> {
            if (!beans.containsBeanDefinition(CONTROLLER)) {
                return;
            }
            List<String> deferred = new ArrayList<>();
            for (String name : beans.getBeanDefinitionNames()) {
                BeanDefinition bean = beans.getBeanDefinition(name);
                String maker = bean.getFactoryBeanName();
                if (maker != null && SPRINGDOC.matcher(maker).lookingAt() && !name.equals(CONTROLLER)) {
                    bean.setLazyInit(true);
                    deferred.add(name);
                }
            }
            BeanDefinition controller = beans.getBeanDefinition(CONTROLLER);
            controller.setLazyInit(true);
            controller.setDependsOn(deferred.toArray(String[]::new));
        };
    }

    /** Spring MVC asks for this bean at the start, and springdoc's own would bring its JSON mappers along. */
    @Bean
    SwaggerIndexTransformer indexPageTransformer(AutowireCapableBeanFactory beans) {
        Supplier<SwaggerIndexTransformer> real =
                SingletonSupplier.of(() -> beans.createBean(SwaggerIndexPageTransformer.class));
        return (request, resource, chain) -> real.get().transform(request, resource, chain);
    }
}
