package io.fsgd.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.ExternalPostgres;
import io.fsgd.testing.Fixtures;
import io.fsgd.testing.Http;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.DynamicPropertyRegistry;
import tools.jackson.databind.JsonNode;

/** What a storage format stored must open in every later release. A fixture holds generated data, and never changes. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@Execution(ExecutionMode.SAME_THREAD)
abstract class StoredDatabase {
    static final String MODELS = "/api/v1/models/";

    Http http;
    private final JsonNode stored;

    StoredDatabase(JsonNode stored) {
        this.stored = stored;
    }

    /** Starts a database as it was after a migration, with a fixture's rows. That migration must be unchanged. */
    static void start(JsonNode stored, String migration, DynamicPropertyRegistry settings) {
        ExternalPostgres postgres = new ExternalPostgres();
        SpringApplication.getShutdownHandlers().add(postgres::close);
        String url = ExternalPostgres.url(postgres.port());
        Flyway.configure().dataSource(url, null, null).target(migration).load().migrate();
        assertThat(postgres.jdbc()
                        .sql("select checksum from flyway_schema_history where version = ?")
                        .param(migration)
                        .query(Integer.class)
                        .single())
                .as("the checksum of the released migration %s", migration)
                .isEqualTo(stored.get("migrationChecksum").asInt());
        Fixtures.insert(postgres, stored.get("tables"));
        postgres.jdbc()
                .sql("alter table model alter id restart with 1000; alter table snapshot alter id restart with 100000")
                .update();
        settings.add("spring.datasource.url", () -> url);
    }

    @BeforeEach
    void connect(@LocalServerPort int port) {
        http = new Http(port);
    }

    @ParameterizedTest
    @MethodSource("models")
    void storedModelsSnapshotsAndExportsAnswerAsTheyDidAndGoOnLearning(String name) {
        JsonNode fixture = stored.get("models").get(name);
        http.postJson(MODELS + name + "-copy/import", fixture.get("export").toString())
                .expect(201);

        for (String model : List.of(name, name + "-copy")) {
            assertSame(predict(model, ""), fixture.get("predictions"));
            if (fixture.has("intervals")) {
                assertSame(
                        http.postJson(
                                        MODELS + model + "/predictions?_level=0.9",
                                        stored.get("rows").toString())
                                .expect(200)
                                .json()
                                .get("predictions"),
                        fixture.get("intervals"));
            }
            JsonNode receipt = http.postJson(
                            MODELS + model + "/observations", stored.get("rows").toString())
                    .expect(200)
                    .json();
            assertThat(receipt.get("observations").asLong())
                    .isEqualTo(fixture.at("/export/observations").asLong()
                            + stored.get("rows").size());
            assertThat(predict(model, "")).isNotEqualTo(fixture.get("predictions"));
        }
        if (fixture.has("snapshot")) {
            assertSame(predict(name, "&_snapshot=kept"), fixture.get("snapshot"));
        }
    }

    private JsonNode predict(String model, String query) {
        return http.postJson(
                        MODELS + model + "/predictions?_explain=true" + query,
                        stored.get("rows").toString())
                .expect(200)
                .json()
                .get("predictions");
    }

    static void assertSame(JsonNode actual, JsonNode expected) {
        boolean same = expected.equals(
                (a, b) -> a.equals(b) || (a.isNumber() && b.isNumber() && Math.abs(a.asDouble() - b.asDouble()) < 1e-9)
                        ? 0
                        : 1,
                actual);
        assertThat(same).as("%s is %s", actual, expected).isTrue();
    }
}
