package io.fsgd.bench.speed;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The least that a route of the API can do. The product has none so idle: even its probes gather and serialise. */
@RestController
@ConditionalOnProperty("loader.path")
class TrivialRoute {
    static final String PATH = "/api/v1/trivial";

    private static final byte[] ANSWER = "{}".getBytes(US_ASCII);

    @GetMapping(PATH)
    void answer(HttpServletResponse response) throws IOException {
        response.setContentType("application/json");
        response.setContentLength(ANSWER.length);
        response.getOutputStream().write(ANSWER);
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
        // What follows a main class, the -jar included, goes to the application, which ignores it.
        options.add("org.springframework.boot.loader.launch.PropertiesLauncher");
        return options;
    }
}
