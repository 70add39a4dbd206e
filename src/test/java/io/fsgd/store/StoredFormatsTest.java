package io.fsgd.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.testing.ExternalPostgres;
import io.fsgd.testing.Fixtures;
import io.fsgd.testing.Http;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import tools.jackson.databind.JsonNode;

/**
 * What storage format 1 stored must open in every later release. The fixtures hold generated data, and never change:
 * every row of a database, an export of each of its models, and what those answered.
 */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@Execution(ExecutionMode.SAME_THREAD)
class StoredFormatsTest {
    private static final String MODELS = "/api/v1/models/";
    private static final JsonNode ANSWERS = Fixtures.format1("answers");
    private static final JsonNode DATABASE = Fixtures.format1("database");
    private static final ExternalPostgres POSTGRES = new ExternalPostgres();

    private Http http;

    @DynamicPropertySource
    static void startOnTheOldDatabase(DynamicPropertyRegistry settings) {
        String url = ExternalPostgres.url(POSTGRES.port());
        Flyway.configure().dataSource(url, null, null).target("1").load().migrate();
        Fixtures.insert(POSTGRES, DATABASE.get("tables"));
        Fixtures.structures()
                .forEach(name ->
                        Fixtures.insert(POSTGRES, Fixtures.structure(name).get("database")));
        POSTGRES.jdbc()
                .sql("alter table model alter id restart with 100; alter table snapshot alter id restart with 100")
                .update();
        settings.add("spring.datasource.url", () -> url);
        SpringApplication.getShutdownHandlers().add(POSTGRES::close);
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
        http.postJson(MODELS + copy + "/import", Fixtures.format1(name).toString())
                .expect(201);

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
                    .isEqualTo(Fixtures.format1(name).get("observations").asLong()
                            + ANSWERS.get("rows").size());
        }
    }

    @ParameterizedTest
    @MethodSource("io.fsgd.testing.Fixtures#structures")
    void everyStructureAnswersAsItDidAndGoesOnLearning(String name) {
        JsonNode fixture = Fixtures.structure(name);
        JsonNode export = fixture.get("export");
        http.postJson(MODELS + name + "-copy/import", export.toString()).expect(201);
        String exportedAgain = http.get(MODELS + name + "/export").expect(200).body();
        http.postJson(MODELS + name + "-again/import", exportedAgain).expect(201);

        for (String model : List.of(name, name + "-copy", name + "-again")) {
            assertSameAnswers(fixture, "answers", model, "");
            JsonNode receipt = http.postJson(
                            MODELS + model + "/observations",
                            fixture.get("rows").toString())
                    .expect(200)
                    .json();
            assertThat(receipt.get("observations").asLong())
                    .isEqualTo(export.get("observations").asLong()
                            + fixture.get("rows").size());
            assertThat(predict(fixture, model, "").findValues("prediction"))
                    .allMatch(JsonNode::isNumber)
                    .isNotEqualTo(fixture.at("/answers/predictions").findValues("prediction"));
        }
        if (fixture.has("snapshot")) {
            assertSameAnswers(fixture, "snapshot", name, "&_snapshot=kept");
            http.postJson(MODELS + name + "/snapshots/kept/restore", "").expect(200);
            assertSameAnswers(fixture, "snapshot", name, "");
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

    private void assertSameAnswers(JsonNode fixture, String entry, String model, String query) {
        JsonNode expected = fixture.get(entry);
        assertHolds(predict(fixture, model, query), expected.get("predictions"), model);
        JsonNode drawn = http.get(MODELS + model + "/components?points=9" + query)
                .expect(200)
                .json();
        assertHolds(drawn.get("intercept"), expected.at("/components/intercept"), model + " intercept");
        assertThat(drawn.get("components")).hasSameSizeAs(expected.at("/components/components"));
        for (JsonNode component : expected.at("/components/components")) {
            JsonNode sameTerm = drawn.get("components")
                    .valueStream()
                    .filter(candidate -> candidate.get("term").equals(component.get("term")))
                    .findAny()
                    .orElseThrow();
            assertHolds(sameTerm, component, model + " " + component.get("term"));
        }
    }

    private JsonNode predict(JsonNode fixture, String model, String query) {
        String level = fixture.at("/answers/predictions/0").has("lower") ? "&_level=0.9" : "";
        return http.postJson(
                        MODELS + model + "/predictions?_explain=true" + level + query,
                        fixture.get("rows").toString())
                .expect(200)
                .json()
                .get("predictions");
    }

    /** Today's answer may have more fields than the release's. */
    private static void assertHolds(JsonNode actual, JsonNode expected, String where) {
        if (expected.isObject()) {
            expected.forEachEntry((field, value) -> assertHolds(actual.path(field), value, where + "." + field));
        } else if (expected.isArray()) {
            assertThat(actual.size()).as(where).isEqualTo(expected.size());
            for (int i = 0; i < expected.size(); i++) {
                assertHolds(actual.get(i), expected.get(i), where + "[" + i + "]");
            }
        } else if (expected.isNumber() && actual.isNumber()) {
            assertThat(actual.asDouble()).as(where).isCloseTo(expected.asDouble(), within(1e-12));
        } else {
            assertThat(actual).as(where).isEqualTo(expected);
        }
    }
}
