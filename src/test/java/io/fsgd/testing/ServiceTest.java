package io.fsgd.testing;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/**
 * The whole service, on a free port and a real embedded PostgreSQL. All subclasses share one instance as long as they
 * add no settings, so each test works on models with names of its own.
 */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@Execution(ExecutionMode.SAME_THREAD)
public abstract class ServiceTest {
    private static final AtomicInteger NAMES = new AtomicInteger();

    protected Http http;

    @DynamicPropertySource
    static void useAnEmptyEmbeddedDatabase(DynamicPropertyRegistry settings) {
        Path dataDir = Scratch.directory();
        settings.add("spring.datasource.url", () -> "");
        settings.add("fsgd.data-dir", dataDir::toString);
        settings.add("fsgd.binaries-dir", Scratch.BINARIES::toString);
    }

    @BeforeEach
    protected void connect(@LocalServerPort int port) {
        http = new Http(port);
    }

    protected static String uniqueName() {
        return "model-" + NAMES.incrementAndGet();
    }
}
