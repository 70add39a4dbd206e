package io.fsgd.api.security;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.RawRequest;
import io.fsgd.testing.Response;
import io.fsgd.testing.ServiceTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoKeysTest extends ServiceTest {
    private static final String PAGE = "/actuator/health";

    @ParameterizedTest
    @CsvSource({
        "localhost:8080, 200",
        "LOCALHOST, 200",
        "127.0.0.1:9, 200",
        "[::1]:8080, 200",
        "fsgd.localhost, 200",
        "rebound.example:8080, 403",
        "localhost.rebound.example, 403",
        "127.0.0.1.rebound.example, 403",
        "notlocalhost, 403"
    })
    void answersOnlyUnderHostsThatCannotBeRebound(String host, int status) throws IOException {
        assertThat(RawRequest.send(http, "GET " + PAGE, "Host: " + host)).startsWith("HTTP/1.1 " + status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://foreign.example", "null", "http://127.0.0.1:1", "http://127.0.0.1"})
    void aForeignPageCanNeitherReadNorWrite(String origin) {
        String name = uniqueName();

        http.withHeader("Origin", origin).get("/api/v1/models").expect(403);
        Response write = http.withHeader("Origin", origin)
                .postJson("/api/v1/models", "{\"name\": \"" + name + "\", \"target\": \"y\"}")
                .expect(403);

        assertThat(write.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(write.json().path("detail").asString()).contains("another origin");
        assertThat(write.header("Access-Control-Allow-Origin")).isNull();
        http.get("/api/v1/models/" + name).expect(404);
    }

    @Test
    void theServicesOwnPageIsLetIn() {
        http.withHeader("Origin", "http://127.0.0.1:" + http.port()).get(PAGE).expect(200);
    }

    @ParameterizedTest
    @CsvSource({"cross-site,image,403", "same-site,script,403", "cross-site,iframe,403", "cross-site,document,200"})
    void aForeignPageMayLinkButNotEmbed(String site, String destination, int status) {
        http.withHeader("Sec-Fetch-Site", site)
                .withHeader("Sec-Fetch-Dest", destination)
                .get(PAGE)
                .expect(status);
    }

    @Test
    void answersForbidInlineScriptsAndSniffing() {
        Response response = http.get(PAGE);

        assertThat(response.header("Content-Security-Policy"))
                .startsWith("default-src 'self'")
                .doesNotContain("unsafe");
        assertThat(response.header("X-Content-Type-Options")).isEqualTo("nosniff");
    }

    @Test
    void actuatorShowsOnlyHealthInfoAndMetrics() {
        assertThat(http.get("/actuator").expect(200).json().path("_links").propertyNames())
                .allMatch(name -> name.matches("self|(health|info|metrics|prometheus)(-.*)?"));
        http.get("/actuator/env").expect(404);
        http.get("/actuator/heapdump").expect(404);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/v1/models/a;b", "/api/v1/models/%", "/api/v1/models/%00", "/api/v1/models/a|b"})
    void aMalformedPathIsRefusedWithNoTrace(String path) throws IOException {
        assertThat(RawRequest.send(http, "GET " + path, "Host: localhost"))
                .startsWith("HTTP/1.1 400")
                .doesNotContain("Exception", "org.apache", "Tomcat");
    }

    @Test
    void theContractOffersABearerKey() {
        assertThat(http.get("/v3/api-docs")
                        .json()
                        .at("/components/securitySchemes/apiKey/scheme")
                        .asString())
                .isEqualTo("bearer");
    }
}
