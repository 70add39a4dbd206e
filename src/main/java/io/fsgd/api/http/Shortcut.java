package io.fsgd.api.http;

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
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.Ordered;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExceptionResolver;

/**
 * Hands the plain requests of one route of a model straight to its controller, where Spring MVC would cost about as
 * much as the work. Shortcuts are the last filters, so the request has passed security.
 *
 * <p>Filters are made before the web server starts, so the beans that they need are looked up on first use.
 */
public abstract class Shortcut implements Filter, Ordered {
    private final String route;
    private final Pattern path;
    private final BeanFactory beans;

    protected Shortcut(String route, BeanFactory beans) {
        this.route = route;
        this.path = Pattern.compile(route.replace("{name}", "([\\w.-]+)"));
        this.beans = beans;
    }

    /** Whether the method and headers are such that Spring MVC would add nothing. It is asked for every path. */
    protected abstract boolean takes(HttpServletRequest request);

    protected abstract void answer(String model, HttpServletRequest request, HttpServletResponse response)
            throws IOException;

    @Override
    public final int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public final void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        if (takes(request)) {
            String uri = request.getRequestURI();
            Matcher model = path.matcher(uri).region(request.getContextPath().length(), uri.length());
            if (model.matches()) {
                dispatch(model.group(1), request, response);
                return;
            }
        }
        chain.doFilter(request, response);
    }

    private void dispatch(String model, HttpServletRequest request, HttpServletResponse response) throws IOException {
        ServerHttpObservationFilter.findObservationContext(request).ifPresent(context -> context.setPathPattern(route));
        try {
            answer(model, request, response);
        } catch (IOException | RuntimeException | Error e) {
            // An Error, such as a full heap, is wrapped as Spring MVC wraps it, so that it too is answered as a
            // problem.
            Exception failure = e instanceof Exception exception ? exception : new ServletException(e);
            HandlerExceptionResolver problems = beans.getBean(
                    DispatcherServlet.HANDLER_EXCEPTION_RESOLVER_BEAN_NAME, HandlerExceptionResolver.class);
            if (problems.resolveException(request, response, null, failure) == null) {
                throw e;
            }
        }
    }
}
