package io.fsgd.api.predictions;

import io.fsgd.api.http.Routes;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;

/**
 * Hands a GET prediction straight to its controller, because finding the route among all others costs Spring MVC more
 * than the prediction does. It is the last filter, so the request has passed security.
 */
@Component
@Order(Ordered.LOWEST_PRECEDENCE)
final class PredictionShortcut implements Filter {
    private static final String ROUTE = Routes.MODEL + "/predictions";
    private static final Pattern PATH = Pattern.compile(ROUTE.replace("{name}", "([\\w.-]+)"));

    // Filters are made before the web server starts, and these need the database and the web layer.
    private final ObjectProvider<PredictionController> controller;
    private final ObjectProvider<HandlerExceptionResolver> problems;
    private volatile @Nullable PredictionController found;

    PredictionShortcut(
            ObjectProvider<PredictionController> controller,
            @Qualifier("handlerExceptionResolver") ObjectProvider<HandlerExceptionResolver> problems) {
        this.controller = controller;
        this.problems = problems;
    }

    @Override
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        String uri = request.getRequestURI();
        Matcher path = PATH.matcher(uri).region(request.getContextPath().length(), uri.length());
        if (!request.getMethod().equals("GET") || !path.matches()) {
            chain.doFilter(request, response);
            return;
        }
        ServerHttpObservationFilter.findObservationContext(request).ifPresent(context -> context.setPathPattern(ROUTE));
        try {
            controller().predictRow(path.group(1), request, response);
        } catch (IOException | RuntimeException e) {
            if (problems.getObject().resolveException(request, response, null, e) == null) {
                throw e;
            }
        }
    }

    private PredictionController controller() {
        PredictionController known = found;
        if (known == null) {
            known = controller.getObject();
            found = known;
        }
        return known;
    }
}
