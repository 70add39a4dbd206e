package io.fsgd.api.http;

import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;

/**
 * Takes the place of Spring's XML converter, and converts nothing. The library of holidays brings Jackson's XML module,
 * with which Spring would answer in XML whenever a browser opens a route.
 */
final class NoXml extends AbstractHttpMessageConverter<Object> {

    NoXml() {
        super(MediaType.TEXT_XML);
    }

    @Override
    protected boolean supports(Class<?> type) {
        return false;
    }

    @Override
    protected Object readInternal(Class<?> type, HttpInputMessage request) {
        throw new UnsupportedOperationException();
    }

    @Override
    protected void writeInternal(Object answer, HttpOutputMessage response) {
        throw new UnsupportedOperationException();
    }
}
