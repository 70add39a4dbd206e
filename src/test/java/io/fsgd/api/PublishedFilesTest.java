package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What a model remembers of its files, over HTTP. */
class PublishedFilesTest extends ApiTest {
    private List<String> post(String model, String csv) {
        return texts(
                http.postCsv(model + "/observations", csv).expect(200).json().required("warnings"));
    }

    @Test
    void conventionsTravelWithAnExportAndAreCheckedOnImport() {
        String model = create("");
        post(model, "d;x;y\n01/13/2024;1,5;1\n01/31/2024;2,5;2\n");
        assertThat(http.get(model).json().has("conventions")).isFalse();
        String export = http.get(model + "/export").expect(200).json().toString();
        String copy = uniqueName();
        http.postJson(MODELS + "/" + copy + "/import", export).expect(201);
        assertThat(post(MODELS + "/" + copy, "d;x;y\n02/01/2024;1,234;3\n"))
                .noneMatch(warning -> warning.contains("?"));
        assertThat(predict(MODELS + "/" + copy, "d=02/03/2024&x=1,234"))
                .isEqualTo(predict(MODELS + "/" + copy, "d=2024-02-03&x=1.234"));
        assertProblem(
                http.postJson(MODELS + "/" + uniqueName() + "/import", export.replace("\"mdy\"", "\"myd\"")),
                422,
                "dateOrder");
    }

    @Test
    void declaredMissingValuesAreNotLearned() {
        String model = create("'missingValues': ['-999']");
        JsonNode receipt = http.postCsv(model + "/observations", "x,y\n1,-999\n-999,2\n3,4\n")
                .expect(200)
                .json();
        assertThat(receipt.required("accepted").asInt()).isEqualTo(2);
        assertThat(predict(model, "x=-999")).isEqualTo(predict(model, "x="));
    }
}
