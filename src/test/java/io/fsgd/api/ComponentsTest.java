package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.fsgd.testing.Response;
import java.io.StringReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;
import tools.jackson.databind.JsonNode;

class ComponentsTest extends ApiTest {
    private static final String MARKUP = "<script>&</script>";

    /** A curve with missing values, levels, a timestamp and a pair. */
    private String awkwardModel(int rows) {
        String model = create("'interactions': [['" + MARKUP + "', '=kind']], 'features': [{'name': '" + MARKUP
                + "'}, {'name': '=kind', 'type': 'categorical'}, {'name': 'at', 'type': 'timestamp'}]");
        String body = IntStream.range(0, rows)
                .mapToObj(i -> json("{'%s': %s, '=kind': '%s', 'at': '2024-01-%02dT%02d:00', 'y': %d}")
                        .formatted(
                                MARKUP,
                                i % 9 == 0 ? "null" : i % 20,
                                i % 2 == 0 ? "=1+1" : "bell\\u0007",
                                1 + i % 28,
                                i % 24,
                                i % 20 * (i % 2)))
                .collect(Collectors.joining("\n"));
        http.postJson(model + "/observations", body).expect(200);
        return model;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 300})
    void theImageIsWellFormedAndUsersTextStaysText(int rows) throws Exception {
        Response image = http.withHeader("Accept", "image/svg+xml")
                .get(awkwardModel(rows) + "/components")
                .expect(200);
        Document svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(image.body())));

        assertThat(image.header("Content-Type")).isEqualTo("image/svg+xml");
        assertThat(image.body()).doesNotContain("NaN", "Infinity");
        assertThat(svg.getElementsByTagName("script").getLength()).isZero();
        assertThat(svg.getDocumentElement().getTextContent()).contains(MARKUP + ":=kind", "at.trend", "=1+1");
    }

    @Test
    void theTableHasTheNumbersOfTheJsonAndNoFormula() {
        String path = awkwardModel(300) + "/components?points=5";
        List<NamedCsvRecord> table =
                CsvReader.builder()
                        .ofNamedCsvRecord(http.withHeader("Accept", "text/csv")
                                .get(path)
                                .expect(200)
                                .body())
                        .stream()
                        .toList();

        for (JsonNode component : http.get(path).json().path("components")) {
            String term = component.path("term").asString();
            List<Double> effects = table.stream()
                    .filter(row -> row.getField("term").equals(term.startsWith("=") ? "'" + term : term))
                    .filter(row -> !row.getField("x").isEmpty())
                    .map(row -> Double.valueOf(row.getField("y")))
                    .toList();
            assertThat(effects)
                    .isNotEmpty()
                    .isEqualTo(component
                            .path("y")
                            .valueStream()
                            .map(JsonNode::asDouble)
                            .toList());
        }
        assertThat(table)
                .flatExtracting(NamedCsvRecord::getFields)
                .contains("'=1+1")
                .noneMatch(f -> f.startsWith("="));
        assertThat(table).filteredOn(row -> row.getField("x").isEmpty()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"image/svg+xml", "text/csv"})
    void aRefusalIsStillProblemDetails(String type) {
        assertProblem(http.withHeader("Accept", type).get(trained() + "/components?term=z"), 404, "no term");
    }
}
