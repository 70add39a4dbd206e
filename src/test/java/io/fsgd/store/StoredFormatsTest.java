package io.fsgd.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.testing.ExternalPostgres;
import io.fsgd.testing.Http;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What storage format 1 stored must open in every later release. The fixtures hold generated data, and never change:
 * every row of a database, an export of each of its models, and what those answered.
 */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class StoredFormatsTest {
    private static final String MODELS = "/api/v1/models/";
    private static final JsonNode ANSWERS = fixture("answers");
    private static final JsonNode DATABASE = fixture("database");
    private static final ExternalPostgres POSTGRES = new ExternalPostgres();

    private Http http;

    @DynamicPropertySource
    static void startOnTheOldDatabase(DynamicPropertyRegistry settings) {
        String url = ExternalPostgres.url(POSTGRES.port());
        Flyway.configure().dataSource(url, null, null).target("1").load().migrate();
        DATABASE.get("tables")
                .forEachEntry((table, rows) -> POSTGRES.jdbc()
                        .sql(
                                "insert into %s overriding system value select * from json_populate_recordset(null::%1$s, ?::json)"
                                        .formatted(table))
                        .param(rows.toString())
                        .update());
        POSTGRES.jdbc()
                .sql("alter table model alter id restart with 100; alter table snapshot alter id restart with 100")
                .update();
        settings.add("spring.datasource.url", () -> url);
        SpringApplication.getShutdownHandlers().add(POSTGRES::close);
    }

    private static JsonNode fixture(String name) {
        try (InputStream bytes =
                new GZIPInputStream(StoredFormatsTest.class.getResourceAsStream("/formats/1/" + name + ".json.gz"))) {
            return JsonMapper.shared().readTree(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @BeforeEach
    void connect(@LocalServerPort int port) {
        http = new Http(port);
    }

    @Test
    void theMigrationAndTheEmbeddedServersMajorVersionAreUnchanged() {
        assertThat(POSTGRES.jdbc()
                        .sql("select checksum from flyway_schema_history where version = '1'")
                        .query(Integer.class)
                        .single())
                .isEqualTo(DATABASE.get("migrationChecksum").asInt());
        assertThat(POSTGRES.jdbc()
                        .sql("show server_version")
                        .query(String.class)
                        .single())
                .startsWith("18.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "rich", "paper"})
    void storedModelsSnapshotsAndExportsAnswerAsTheyDidAndGoOnLearning(String name) {
        String copy = name + "-copy";
        http.postJson(MODELS + copy + "/import", fixture(name).toString()).expect(201);

        assertAnswers(name, name + "/predictions");
        assertAnswers(name, name + "/predictions?_snapshot=kept");
        assertAnswers(name, copy + "/predictions");
        for (String model : new String[] {name, copy}) {
            assertThat(http.postJson(
                                    MODELS + model + "/observations",
                                    ANSWERS.get("rows").toString())
                            .expect(200)
                            .json()
                            .get("observations")
                            .asLong())
                    .isEqualTo(fixture(name).get("observations").asLong()
                            + ANSWERS.get("rows").size());
        }
    }

    @Test
    void aRetryIsStillRecognisedAndARememberedRowStillTakesItsLabel() {
        JsonNode retry = http.withHeader("Idempotency-Key", "first")
                .postJson(MODELS + "waiting/observations", "{\"x\": 1, \"y\": 2}")
                .expect(200)
                .json();
        JsonNode label = http.postJson(MODELS + "waiting/labels", "{\"id\": \"a\", \"y\": 3}")
                .expect(200)
                .json();

        assertThat(retry.get("observations").asInt()).isEqualTo(1);
        assertThat(label.get("observations").asInt()).isEqualTo(2);
    }

    private void assertAnswers(String name, String path) {
        JsonNode answers = http.postJson(MODELS + path, ANSWERS.get("rows").toString())
                .expect(200)
                .json()
                .get("predictions");
        assertThat(answers).hasSameSizeAs(ANSWERS.get("rows"));
        for (int i = 0; i < answers.size(); i++) {
            assertThat(answers.get(i).get("prediction").asDouble())
                    .isCloseTo(ANSWERS.get(name).get(i).asDouble(), within(1e-9));
        }
    }
}
