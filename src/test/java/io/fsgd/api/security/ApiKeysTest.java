package io.fsgd.api.security;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Http;
import io.fsgd.testing.Probe;
import io.fsgd.testing.ProductionTest;
import io.fsgd.testing.RawRequest;
import io.fsgd.testing.Response;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

class ApiKeysTest extends ProductionTest {

    @Test
    void everyRouteOfTheContractNeedsAKeyAndAReadKeyChangesNothing() {
        List<String> openToReaders = new ArrayList<>();
        anonymous.get("/v3/api-docs").json().path("paths").properties().forEach(route -> {
            String path = route.getKey().replaceAll("\\{\\w+}", "none");
            for (String operation : route.getValue().propertyNames()) {
                String method = operation.toUpperCase(Locale.ROOT);
                anonymous.send(method, path, BodyPublishers.noBody()).expect(401);
                assertThat(http.send(method, path, BodyPublishers.noBody()).status())
                        .isNotIn(401, 403);
                int status =
                        reader().send(method, path, BodyPublishers.noBody()).status();
                if (method.equals("GET")) {
                    assertThat(status).isNotIn(401, 403);
                } else if (status != 403) {
                    openToReaders.add(method + " " + route.getKey());
                }
            }
        });

        assertThat(openToReaders)
                .containsExactlyInAnyOrder(
                        "POST /api/v1/models/{name}/predictions",
                        "POST /api/v1/models/{name}/evaluations",
                        "POST /api/v1/preview");
    }

    @ParameterizedTest
    @CsvSource({"'', 200", "?_explain=true, 200", "?_remember=id, 403", "?%5Fre%6Dember=id, 403"})
    void aReadKeyMayPredictButNotRemember(String query, int status) {
        Probe model = Probe.create(http);
        model.learn(0, 10).expect(200);

        reader().postJson(model.path() + "/predictions" + query, "{\"id\": 1, \"x\": 0.5}")
                .expect(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Bearer", "Bearer key-that", "Bearer KEY-THAT-WRITES", "Basic " + WRITE_KEY, WRITE_KEY})
    void anythingButAKnownBearerKeyIsAskedForOne(String header) {
        Response refusal = anonymous
                .withHeader("Authorization", header)
                .get("/api/v1/models")
                .expect(401);

        assertThat(refusal.header("WWW-Authenticate")).isEqualTo("Bearer");
        assertThat(refusal.header("Set-Cookie")).isNull();
        assertThat(refusal.json().path("detail").asString()).contains("no known API key");
    }

    @Test
    void eachListedKeyWorksUnderAnyHostName() throws IOException {
        assertThat(RawRequest.send(
                        http, "GET /api/v1/models", "Host: fsgd.example", "Authorization: bearer retiring-key"))
                .startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @CsvSource({
        "/actuator/health, 200",
        "/actuator/health/liveness, 200",
        "/swagger-ui/index.html, 200",
        "/actuator/info, 401",
        "/actuator/metrics, 401",
        "/actuator/prometheus, 401",
        "/%61pi/v1/models, 401"
    })
    void onlyProbesAndPagesNeedNoKey(String path, int status) {
        // The consumers may still be catching up after another test's outage.
        eventually().untilAsserted(() -> anonymous.get(path).expect(status));
        reader().get(path).expect(200);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void keysAndUsersLineBreaksNeverReachTheLog(CapturedOutput log) throws IOException {
        http.get("/api/v1/models/a%20b/predictions?x%0AFORGED=1%0AFORGED");
        http.postJson("/api/v1/models", "{\"name\": \"a\\nFORGED\", \"b\\nFORGED\": ");
        anonymous.withHeader("Authorization", "Bearer " + WRITE_KEY + "x").get("/api/v1/models");
        RawRequest.send(http, "GET /api/v1/models", "Host: localhost", "Authorization : Bearer " + WRITE_KEY);

        assertThat(log.getAll()).doesNotContain(WRITE_KEY, "\nFORGED");
    }

    private Http reader() {
        return anonymous.withHeader("Authorization", "Bearer " + READ_KEY);
    }
}
