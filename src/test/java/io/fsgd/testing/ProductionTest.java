package io.fsgd.testing;

import static io.fsgd.testing.Patience.eventually;

import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** The service as it is run in earnest: API keys, Kafka, and an external PostgreSQL behind a network that can fail. */
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "fsgd.security.read-keys=" + ProductionTest.READ_KEY,
            "fsgd.security.write-keys=retiring-key, " + ProductionTest.WRITE_KEY,
            "fsgd.limits.model-size=256MB",
            "fsgd.kafka.max-lag=2s",
            "fsgd.kafka.gap-alarm=4s",
            "fsgd.database.lock-wait=2s",
            "fsgd.database.idle-transaction=3s",
            "spring.datasource.hikari.connection-timeout=1500"
        })
@Execution(ExecutionMode.SAME_THREAD)
public abstract class ProductionTest {
    protected static final String READ_KEY = "key-that-reads";
    protected static final String WRITE_KEY = "key-that-writes";
    protected static final ExternalPostgres POSTGRES = new ExternalPostgres();
    protected static final DatabaseProxy NETWORK = new DatabaseProxy(POSTGRES.port());
    protected static final Broker BROKER = new Broker();

    protected Http anonymous;
    /** Holds a write key. */
    protected Http http;

    @DynamicPropertySource
    static void useTheServers(DynamicPropertyRegistry settings) {
        settings.add("spring.datasource.url", () -> ExternalPostgres.url(NETWORK.port()));
        addScopedKey(settings, 0, "shop-predict", "shop-*, a.b", "predict");
        addScopedKey(settings, 1, "shop-read", "shop-*, a.b", "read");
        addScopedKey(settings, 2, "shop-write", "shop-*, a.b", "write");
        addScopedKey(settings, 3, "shop-mixed", "shop-*", "predict");
        addScopedKey(settings, 4, "shop-mixed", "lab-*", "write");
        settings.add("spring.kafka.bootstrap-servers", BROKER::address);
        SpringApplication.getShutdownHandlers().add(() -> {
            BROKER.close();
            NETWORK.close();
            POSTGRES.close();
        });
    }

    private static void addScopedKey(
            DynamicPropertyRegistry settings, int index, String key, String models, String access) {
        String entry = "fsgd.security.scoped-keys[" + index + "]";
        settings.add(entry + ".key", () -> key);
        settings.add(entry + ".models", () -> models);
        settings.add(entry + ".access", () -> access);
    }

    @BeforeEach
    protected void connect(@LocalServerPort int port) {
        anonymous = new Http(port);
        http = anonymous.withHeader("Authorization", "Bearer " + WRITE_KEY);
    }

    /** Also waits until the pool has had time to doubt the connections that were cut. */
    @AfterEach
    protected void restoreTheNetwork() {
        if (NETWORK.restore()) {
            eventually().during(Duration.ofMillis(600)).until(() -> readiness().status() == 200);
        }
    }

    protected Response readiness() {
        return anonymous.get("/actuator/health/readiness");
    }
}
