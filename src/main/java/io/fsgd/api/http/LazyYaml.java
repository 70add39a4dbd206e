package io.fsgd.api.http;

import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.yaml.MappingJackson2YamlHttpMessageConverter;
import org.springframework.util.function.SingletonSupplier;

/** Makes Spring's YAML converter when a client first asks for YAML, because it loads a second Jackson. */
final class LazyYaml extends AbstractHttpMessageConverter<Object> {
    @SuppressWarnings("removal") // Springdoc brings the YAML module of Jackson 2 only.
    private final Supplier<HttpMessageConverter<Object>> real =
            SingletonSupplier.of(() -> new MappingJackson2YamlHttpMessageConverter());

    LazyYaml() {
        super(MediaType.APPLICATION_YAML);
    }

    @Override
    protected boolean supports(Class<?> type) {
        return true;
    }

    @Override
    protected Object readInternal(Class<?> type, HttpInputMessage request) throws IOException {
        return real.get().read(type, request);
    }

    @Override
    protected void writeInternal(Object answer, HttpOutputMessage response) throws IOException {
        real.get().write(answer, MediaType.APPLICATION_YAML, response);
    }
}
