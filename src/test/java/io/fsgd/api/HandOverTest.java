package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.testing.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What leaves the service for other people: predictions with their ids, rating tables and the report. */
class HandOverTest extends ModellingTest {
    private static final String FORMULA = "=1+1<b>";

    @Test
    void keptColumnsComeBackAsTheyWereWritten() {
        String model = trained();
        String rows = "id,x,kind,prediction\n007,0.50,a,old\n\"=1,2\",-1e-3,b,\n";

        JsonNode answer = post(model + "/predictions?_keep=id,x,prediction", rows);
        String csv = http.withHeader("Accept", "text/csv")
                .postCsv(model + "/predictions?_keep=*", rows)
                .expect(200)
                .body();

        assertThat(answer.at("/predictions/0").toString())
                .startsWith(json("{'id':'007','x':'0.50','input.prediction':'old','prediction':"));
        assertThat(texts(answer.required("warnings"))).noneMatch(warning -> warning.contains("does not use"));
        assertThat(csv)
                .startsWith("id,x,kind,input.prediction,prediction\r\n007,0.50,a,old,")
                .contains("\n\"'=1,2\",-1e-3,b,,");
        assertProblem(http.postCsv(model + "/predictions?_keep=idd", rows), 422, "'idd'", "'id'");
        assertProblem(http.postCsv(model + "/predictions?_keep=", rows), 400, "'_keep'");
        assertProblem(http.get(model + "/predictions?x=1&_keep=x"), 400, "_keep");
    }

    @Test
    void keptColumnsStayWithTheirRowsInAFileThatIsReadInParts() {
        String rows = table("id,x,kind", 100_000, row -> cells("é" + row, 0.5, "a"));

        String csv = http.withHeader("Accept", "text/csv")
                .postCsv(trained() + "/predictions?_keep=id", rows)
                .expect(200)
                .body();

        assertThat(csv.lines()
                        .skip(1)
                        .map(line -> line.substring(0, line.indexOf(',')))
                        .toList())
                .isEqualTo(
                        IntStream.range(0, 100_000).mapToObj(row -> "é" + row).toList());
    }

    private String policies() {
        return table("area,use,age,years,y", 3000, row -> {
            double age = 18 + random.nextInt(60);
            int rate = 1 + row % 3 * (1 + row % 2) + (age < 25 ? 2 : 0);
            return cells(
                    List.of("A", "B", FORMULA).get(row % 3),
                    row % 2 == 0 ? "work" : "",
                    age,
                    Math.log(0.5),
                    random.nextInt(2 * rate));
        });
    }

    @Test
    void theBaseRateTimesTheRelativitiesIsThePrediction() throws IOException {
        String model = trained("'loss': 'poisson', 'offset': 'years', 'interactions': [['area', 'use']]", policies());

        Map<String, List<Row>> sheets = ratings(model);

        assertThat(sheets).containsOnlyKeys("Base", "1 area", "2 use", "3 age", "4 area x use");
        for (String area : List.of("A", FORMULA, "(other)")) {
            double product = number(sheets.get("Base"), "Base rate")
                    * number(sheets.get("1 area"), area)
                    * number(sheets.get("2 use"), "(missing)")
                    * number(sheets.get("3 age"), "18.0")
                    * number(sheets.get("4 area x use"), area, "(missing)");
            assertThat(product)
                    .isCloseTo(predictions(model, "area,use,age,years\n" + area + ",,18,0\n")[0], within(1e-12));
        }
        assertThat(sheets.get("1 area").get(1).getCellAsNumber(2).orElseThrow().doubleValue())
                .as("exposure")
                .isCloseTo(500, within(1e-6));
        assertThat(sheets.values().stream().flatMap(List::stream).flatMap(Row::stream))
                .noneMatch(cell -> cell != null && cell.getType() == CellType.FORMULA);
    }

    private static final String SHAPED = """
            'loss': 'poisson', 'offset': 'years', 'interactions': [['area', 'age']], 'features': [
              {'name': 'area', 'type': 'categorical'},
              {'name': 'use', 'type': 'categorical', 'fixed': {'x': ['work', 'taxi'], 'y': [0.25, 1]}},
              {'name': 'age', 'breaks': [0, 25, 40.5, 60, 100]}]""";

    @Test
    void withBandsAndLevelsAloneEveryPredictionIsAProductOfLinesLookedUp() throws IOException {
        String model = trained(SHAPED, policies() + "A,work,,0,3\n".repeat(30));

        Map<String, List<Row>> sheets = ratings(model);

        Map<String, List<String>> bands = Map.of(
                "-5", List.of("", "0.0"),
                "0", List.of("0.0", "25.0"),
                "24.999", List.of("0.0", "25.0"),
                "25", List.of("25.0", "40.5"),
                "40.5", List.of("40.5", "60.0"),
                "99", List.of("60.0", "100.0"),
                "1e9", List.of("100.0", ""),
                "", List.of("(missing)", ""));
        Map<String, String> uses = Map.of("work", "work", "taxi", "taxi", "farm", "(other)", "", "(missing)");
        for (String area : List.of("A", "B", FORMULA)) {
            bands.forEach((age, band) -> uses.forEach((use, line) -> {
                double product = number(sheets.get("Base"), "Base rate")
                        * number(sheets.get("1 area"), area)
                        * number(sheets.get("2 use"), line)
                        * number(sheets.get("3 age"), band.get(0), band.get(1))
                        * number(sheets.get("4 area x age"), area, band.get(0), band.get(1));
                String row = String.join(",", area, use, age, "0");
                assertThat(product)
                        .as(row)
                        .isCloseTo(predictions(model, "area,use,age,years\n" + row + "\n")[0], within(1e-12));
            }));
        }
        assertThat(number(sheets.get("2 use"), "taxi")).isCloseTo(Math.E, within(1e-12));
        assertThat(sheets.get("2 use").toString()).contains("set by hand");
        assertThat(sheets.get("3 age").stream()
                        .skip(1)
                        .mapToDouble(row -> row.getCellAsNumber(3).orElseThrow().doubleValue())
                        .sum())
                .as("exposure")
                .isCloseTo(1530, within(1e-6));
    }

    @Test
    void theReportListsBandsAndWhatWasSetByHand() {
        String report = http.get(trained(SHAPED, policies()) + "/export?format=report")
                .expect(200)
                .body();

        assertThat(report.replace("\n", ""))
                .contains("<h2>Bands: age", "<td>below 0<", "<td>from 25, below 40.5<", "<td>from 100<")
                .contains("<h2>Set by hand: use", "<td>work</td><td>0.25</td><td>1.28");
    }

    @Test
    void exposureIsEstimatedFromTheRowsThatAreKept() throws IOException {
        Map<String, List<Row>> sheets =
                ratings(trained("'loss': 'poisson', 'offset': 'years', 'keepRows': 1000", policies()));

        assertThat(sheets.get("1 area").get(1).getCellAsNumber(2).orElseThrow().doubleValue())
                .isCloseTo(500, within(100.0));
        assertThat(sheets.get("Base").toString()).contains("It is estimated");
    }

    @Test
    void modelsThatAreNoProductOfTablesHaveNoRatings() {
        assertProblem(http.get(create("") + "/export?format=ratings"), 409, "no observations");
        assertProblem(
                http.get(trained("'loss': 'multinomial'", "x,y\n1,a\n2,b\n") + "/export?format=ratings"),
                422,
                "multinomial");
        assertProblem(
                http.get(trained("", table("day,y", 9, row -> cells(day(row), row))) + "/export?format=ratings"),
                422,
                "time");
    }

    @Test
    void theReportHasEveryCurveAndNeitherScriptsNorRows() {
        String model = trained(
                "'loss': 'poisson', 'offset': 'years', 'interactions': [['area', 'use']]",
                policies() + "A,work,33.123456,0,1\n");

        Response report = http.get(model + "/export?format=report").expect(200);

        assertThat(report.header("Content-Type")).startsWith("text/html");
        assertThat(report.body())
                .contains("<h2>Warnings", "deviance", "<h2>Importances", "<td>poisson", "=1+1&lt;b&gt;")
                .doesNotContain("<b>", "<script", "src=", "href=", "33.123456");
        assertThat(report.body().split("<svg", -1))
                .hasSize(1 + get(model + "/components").required("components").size());
    }

    private Map<String, List<Row>> ratings(String model) throws IOException {
        Map<String, List<Row>> sheets = new LinkedHashMap<>();
        try (InputStream file =
                        http.uri(model + "/export?format=ratings").toURL().openStream();
                ReadableWorkbook book = new ReadableWorkbook(file)) {
            for (Sheet sheet : book.getSheets().toList()) {
                sheets.put(sheet.getName(), sheet.read());
            }
        }
        return sheets;
    }

    /** The number after the first cells of the row that starts with these. */
    private static double number(List<Row> sheet, String... start) {
        return sheet.stream()
                .filter(row -> IntStream.range(0, start.length)
                        .allMatch(i -> row.getCellText(i).equals(start[i])))
                .findFirst()
                .orElseThrow()
                .getCellAsNumber(start.length)
                .orElseThrow()
                .doubleValue();
    }
}
