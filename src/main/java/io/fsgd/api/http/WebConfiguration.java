package io.fsgd.api.http;

import io.fsgd.model.LimitSettings;
import io.fsgd.model.prediction.Predictions;
import jakarta.servlet.Filter;
import jakarta.servlet.MultipartConfigElement;
import org.apache.catalina.core.StandardHost;
import org.apache.coyote.ContinueResponseTiming;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.validation.Validator;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Keeps the container's hands off request bodies, and its error pages out of answers. */
@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer {
    private static final int MULTIPART_IN_MEMORY_BYTES = 1 << 16;
    private static final int READ_BYTES = 1 << 15;

    private final ObjectProvider<Predictions> predictions;

    WebConfiguration(ObjectProvider<Predictions> predictions) {
        this.predictions = predictions;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new KnownParameters()).addPathPatterns("/api/**", Routes.INFERENCE + "/**");
        registry.addInterceptor(new ModelBeforeBody(predictions.getObject())).addPathPatterns(Routes.MODEL + "/**");
    }

    @Override
    public void configureMessageConverters(HttpMessageConverters.ServerBuilder converters) {
        converters.withYamlConverter(new LazyYaml()).withXmlConverter(new NoXml());
    }

    /** Requests are checked by the layers below. Left alone, Spring would set Bean Validation up at each start. */
    @Override
    public Validator getValidator() {
        return Validator.forInstanceOf(Object.class, (target, errors) -> {});
    }

    /**
     * Tomcat consumes a form or multipart body when any parameter is first asked for, unless the body's stream has been
     * taken. A bare {@code curl --data-binary} calls its file a form.
     */
    @Bean
    FilterRegistrationBean<Filter> rawBodyFilter() {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
            if (request.getContentType() != null) {
                request.getInputStream();
            }
            chain.doFilter(request, response);
        });
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
        return registration;
    }

    /** Spring's own multipart support is off, because it would spool a body before {@link Uploads} has admitted it. */
    @Bean
    MultipartConfigElement multipartConfig(LimitSettings limits) {
        return new MultipartConfigElement("", -1, limits.bodySize().toBytes(), MULTIPART_IN_MEMORY_BYTES);
    }

    /** A large upload then needs a quarter of the system calls that it would with Tomcat's 8 KB. */
    @Bean
    TomcatConnectorCustomizer largerReads() {
        return connector -> connector.setProperty("socket.appReadBufSize", String.valueOf(READ_BYTES));
    }

    /** A client that waits for {@code 100 Continue} hears of a refusal before it has sent a byte of its file. */
    @Bean
    TomcatConnectorCustomizer continueOnFirstRead() {
        return connector ->
                connector.setProperty("continueResponseTiming", ContinueResponseTiming.ON_REQUEST_BODY_READ.toString());
    }

    /** Has no order, so it runs after Spring Boot has added the valve that writes HTML, and the last valve reports. */
    @Bean
    WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> problemValve() {
        return factory -> factory.addContextCustomizers(context -> {
            StandardHost host = (StandardHost) context.getParent();
            host.setErrorReportValveClass(ProblemValve.class.getName());
            host.getPipeline().addValve(new ProblemValve());
        });
    }
}
