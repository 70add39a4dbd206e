package io.fsgd.bench.speed;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The least that a route of the API can do. The product has none so idle: even its probes gather and serialise. */
@RestController
@Order(Ordered.LOWEST_PRECEDENCE)
class TrivialRoute implements Filter {
    /** Spring's dispatcher finds this one. */
    static final String PATH = "/api/v1/trivial";

    /**
     * The last filter answers this one, as it does a GET prediction and a plain post of observations. A POST to it
     * commits one small row through the service's own pool.
     */
    static final String SHORTCUT = "/api/v1/trivial-shortcut";

    private static final byte[] ANSWER = "{}".getBytes(US_ASCII);

    private final Supplier<JdbcTemplate> jdbc;

    TrivialRoute(ObjectProvider<JdbcTemplate> provider) {
        jdbc = SingletonSupplier.of(() -> {
            JdbcTemplate ready = provider.getObject();
            ready.execute("create table trivial (body bytea)");
            return ready;
        });
    }

    @GetMapping(PATH)
    void answer(ServletResponse response) throws IOException {
        response.setContentType("application/json");
        response.setContentLength(ANSWER.length);
        response.getOutputStream().write(ANSWER);
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        if (http.getRequestURI().equals(SHORTCUT)) {
            if (http.getMethod().equals("POST")) {
                jdbc.get().update("insert into trivial values (?)", (Object)
                        http.getInputStream().readAllBytes());
            }
            answer(response);
        } else {
            chain.doFilter(request, response);
        }
    }

    /** JVM options that run the packaged jar with this one class added, through the launcher in it that takes a class path. */
    static List<String> added(List<String> jvmOptions) throws IOException {
        Path root = Scratch.directory();
        String name = TrivialRoute.class.getName().replace('.', '/') + ".class";
        Files.createDirectories(root.resolve(name).getParent());
        try (InputStream bytes = TrivialRoute.class.getResourceAsStream("/" + name)) {
            Files.copy(bytes, root.resolve(name));
        }
        List<String> options = new ArrayList<>(jvmOptions);
        options.addAll(List.of("-Dloader.path=" + root, "-cp", ServiceProcess.JAR.toString()));
        options.add("-Dspring.main.sources=" + TrivialRoute.class.getName());
        // What follows a main class, the -jar included, goes to the application, which ignores it.
        options.add("org.springframework.boot.loader.launch.PropertiesLauncher");
        return options;
    }
}
