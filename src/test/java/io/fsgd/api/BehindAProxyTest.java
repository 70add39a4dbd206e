package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.RawRequest;
import io.fsgd.testing.ServiceTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.test.context.TestPropertySource;

/** A service with no keys, under a prefix, that trusts a proxy's headers. */
@TestPropertySource(
        properties = {
            "server.servlet.context-path=/fsgd",
            "server.forward-headers-strategy=native",
            "fsgd.security.allowed-hosts=models.example"
        })
class BehindAProxyTest extends ServiceTest {
    private static final String MODELS = "/fsgd/api/v1/models";

    @Test
    void locationsAndTheContractHaveThePrefix() {
        String created = http.postJson(MODELS, "{\"name\": \"a\", \"target\": \"y\"}")
                .expect(201)
                .header("Location");
        String imported = http.postJson(
                        MODELS + "/b/import", http.get(created + "/export").body())
                .expect(201)
                .header("Location");

        assertThat(created).isEqualTo(MODELS + "/a");
        assertThat(imported).isEqualTo(MODELS + "/b");
        assertThat(http.get("/fsgd/v3/api-docs").json().at("/servers/0/url").asString())
                .isEqualTo("/fsgd");
        assertThat(http.get("/fsgd/swagger-ui.html").header("Location")).isEqualTo("/fsgd/swagger-ui/index.html");
    }

    @ParameterizedTest
    @CsvSource({
        "rebound.example, localhost, 403",
        "rebound.example:8080, models.example, 403",
        "localhost, rebound.example, 403",
        "127.0.0.1:8080, models.example, 200",
        "[::1]:8080, models.example, 200",
        "models.example, models.example, 200"
    })
    void theHostAndTheForwardedHostMustBothBeOwn(String host, String forwarded, int status) throws IOException {
        assertThat(RawRequest.send(http, "GET " + MODELS, "Host: " + host, "X-Forwarded-Host: " + forwarded))
                .startsWith("HTTP/1.1 " + status);
    }

    @ParameterizedTest
    @CsvSource({"https://models.example, 200", "https://models.example:8443, 403", "https://foreign.example, 403"})
    void thePageIsLetInFromTheOriginThatTheProxyReports(String origin, int status) {
        http.withHeader("X-Forwarded-Host", "models.example")
                .withHeader("X-Forwarded-Proto", "https")
                .withHeader("Origin", origin)
                .get(MODELS)
                .expect(status);
    }
}
