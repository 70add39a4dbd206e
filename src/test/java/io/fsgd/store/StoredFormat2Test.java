package io.fsgd.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Fixtures;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import tools.jackson.databind.JsonNode;

class StoredFormat2Test extends StoredDatabase {
    private static final JsonNode STORED = Fixtures.format2();
    private static final JsonNode STRUCTURES = Fixtures.format2Structures();

    StoredFormat2Test() {
        super(STORED);
    }

    @DynamicPropertySource
    static void startOnTheStoredDatabase(DynamicPropertyRegistry settings) {
        start(STORED, "2", settings);
    }

    static Collection<String> models() {
        return STORED.get("models").propertyNames();
    }

    static Collection<String> structures() {
        return STRUCTURES.get("models").propertyNames();
    }

    @ParameterizedTest
    @MethodSource("structures")
    void everyStructureAnswersAsItDidAlsoOnceSavedInTodaysFormatAndGoesOnLearning(String name) {
        JsonNode fixture = STRUCTURES.get("models").get(name);
        String rows = (fixture.has("rows") ? fixture : STRUCTURES).get("rows").toString();
        String model = MODELS + "structure-" + name;
        http.postJson(model + "/import", fixture.get("export").toString()).expect(201);
        http.postJson(
                        model + "-again/import",
                        http.get(model + "/export").expect(200).json().toString())
                .expect(201);
        String query =
                "/predictions?_explain=true" + (fixture.at("/predictions/0").has("lower") ? "&_level=0.9" : "");

        for (String copy : List.of(model, model + "-again")) {
            assertSame(
                    http.postJson(copy + query, rows).expect(200).json().get("predictions"),
                    fixture.get("predictions"));
            http.postJson(copy + "/observations", rows).expect(200);
            assertThat(http.postJson(copy + query, rows).expect(200).json().get("predictions"))
                    .isNotEqualTo(fixture.get("predictions"));
        }
    }
}
