package io.fsgd.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.table.DuckDb;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Files as they are published, and what a model remembers of them, over HTTP. */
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

    /** What each route makes of one body, apart from its warnings. */
    private List<Object> answers(byte[] body) {
        String model = create("");
        List<Object> answers = new ArrayList<>();
        JsonNode preview = send("/api/v1/preview", body);
        answers.add(
                List.of(preview.required("rows"), preview.findValuesAsString("type"), preview.findValues("missing")));
        answers.add(send(model + "/observations?order=given", body).required("accepted"));
        answers.add(send(model + "/predictions?_remember=id", body).findValues("prediction"));
        answers.add(send(model + "/evaluations", body).required("loss"));
        answers.add(send(model + "/labels?order=given", body).required("accepted"));
        answers.add(state(model));
        return answers;
    }

    private JsonNode send(String path, byte[] body) {
        return http.post(path, "application/octet-stream", body).expect(200).json();
    }

    @Test
    void everyRouteReadsEveryFormAlike() {
        String rows = """
                SELECT 'r' || i AS id, DATE '2024-01-01' + i::INT AS day, CASE WHEN i % 9 > 0 THEN i % 7 + 0.5 END AS x,
                       1 + i % 4 AS y FROM range(60) t(i)""";
        String spelled =
                "SELECT id, strftime(day, '%d.%m.%Y') AS day, coalesce('CHF ' || x, '-') AS x, y FROM (" + rows + ")";
        String published = "Sales\n"
                + new String(DuckDb.write(spelled, "DELIMITER ';'"), UTF_8).replace(";y\n", ";y\n;date;francs;pieces\n")
                + "Alle;;;150\n\nQuelle: Amt\n";
        List<Object> clean = answers(DuckDb.write(rows, "FORMAT csv"));
        assertThat(clean.get(4)).hasToString("60");
        assertThat(answers(DuckDb.write(rows, "FORMAT parquet, COMPRESSION zstd")))
                .isEqualTo(clean);
        assertThat(answers(published.getBytes(UTF_8))).isEqualTo(clean);
    }

    @Test
    void aColumnThatWaitedIsLearnedOnceItHasValues() {
        for (int emptyRows : new int[] {1, 60}) {
            String model = create("");
            post(model, "x,c,y\n" + "1,,5\n".repeat(emptyRows));
            post(model, "x,c,y\n" + "1,red,9\n1,blue,1\n".repeat(100));
            assertThat(http.get(model).json().required("features").findValuesAsString("type"))
                    .containsExactly("numeric", "categorical");
            assertThat(predict(model, "x=1&c=red") - predict(model, "x=1&c=blue"))
                    .isBetween(7.0, 9.0);
        }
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
