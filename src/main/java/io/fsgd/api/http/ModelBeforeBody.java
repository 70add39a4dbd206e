package io.fsgd.api.http;

import io.fsgd.model.prediction.Predictions;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Answers 404 for an unknown model to a client that waits for {@code 100 Continue}, before its route can ask for the
 * body. A route that takes a form has to read all of it before it looks at anything else.
 */
final class ModelBeforeBody implements HandlerInterceptor {
    private final Predictions predictions;

    ModelBeforeBody(Predictions predictions) {
        this.predictions = predictions;
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getHeader(HttpHeaders.EXPECT) != null
                && handler instanceof HandlerMethod route
                && route.hasMethodAnnotation(ReadsRows.class)
                && request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE) instanceof Map<?, ?> path
                && path.get("name") instanceof String model) {
            predictions.view(model, null);
        }
        return true;
    }
}
