package io.fsgd.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InferenceTest {
    private static String table(String name, int rows, IntFunction<Object> cell) {
        return IntStream.range(0, rows)
                .mapToObj(row -> cell.apply(row) + ",0.5,1\n")
                .collect(Collectors.joining("", name + ",base,y\n", ""));
    }

    private static String typeOf(String name, int rows, IntFunction<Object> cell) {
        Reading.Result result = Reading.of().read(table(name, rows, cell));
        return result.features().size() == 1
                ? result.warnings().get(0)
                : result.features().get(0).type().label();
    }

    @Test
    void oneRowIsEnough() {
        Reading.Result result = Reading.of().read("""
                        {"id": 731, "rooms": 1, "temp": 2.5, "city": "Oslo", "open": true, "zip": "02134",
                         "store_id": 17, "at": "2024-01-31T08:00:00+01:00", "rain": null, "y": 1}""");
        assertThat(result.types())
                .containsExactly(
                        "rooms:numeric",
                        "temp:numeric",
                        "city:categorical",
                        "open:categorical",
                        "zip:categorical",
                        "store_id:categorical",
                        "at:timestamp",
                        "rain:numeric");
        assertThat(result.warnings())
                .containsExactly(
                        "Column 'id' was left out: it holds row ids.",
                        "Column 'rain' was taken as numeric: it has no values yet.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "ID", "No", "instant", "Unnamed: 0", "row_number", "PassengerId", "order_id"})
    void aCounterWithTheNameOfAnIdIsLeftOut(String name) {
        assertThat(typeOf(name, 10, row -> row + 1)).endsWith("it holds row ids.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"year", "x", "day", "humid", "paid"})
    void aFeatureThatMerelyCountsUpIsKept(String name) {
        assertThat(typeOf(name, 500, row -> row + 1)).isEqualTo("numeric");
    }

    @Test
    void valuesDecideWhereTheNameMisleads() {
        assertThat(typeOf("index", 100, row -> row + 0.5)).isEqualTo("numeric");
        assertThat(typeOf("NO", 100, row -> row % 7)).isEqualTo("numeric");
        assertThat(typeOf("id", 100, row -> row % 7)).isEqualTo("categorical");
        assertThat(typeOf("name", 100, row -> "user" + row)).contains("hardly repeat");
        assertThat(typeOf("blank", 100, row -> "")).contains("no values");
        assertThat(typeOf("holiday", 100, row -> row == 99 ? "Easter" : "None")).isEqualTo("categorical");
        assertThat(typeOf("pm", 100, row -> row < 99 ? "NA" : "3")).isEqualTo("numeric");
    }

    @Test
    void codesThatTurnToTextLateAreCategories() {
        Reading.Result result = Reading.of().read(table("rooms", 100_000, row -> row < 99_990 ? row / 25_000 : "4+"));
        assertThat(result.types()).startsWith("rooms:categorical");
        assertThat(result.warnings()).singleElement().asString().contains("'4+' in row 99991");
    }

    @Test
    void aWordAmongMeasurementsIsAFaultAndNotACategory() {
        String csv = table("temp", 1000, row -> row == 900 ? "broken" : row + 0.25);
        assertThat(Reading.of().refusal(csv).row()).isEqualTo(901);
        assertThat(Reading.of().with("onError", "skip").read(csv).types()).startsWith("temp:numeric");
    }

    @Test
    void unitsAreNeverTakenForCategoriesInSilence() {
        assertThat(Reading.of().read("w,y\n1.5 kg,1\n2 kg,2\n").warnings())
                .singleElement()
                .asString()
                .contains("have units");
        assertThat(Reading.of()
                        .with("onError", "skip")
                        .read("w,y\nkg,m\n1,1\n2,2\n")
                        .types())
                .containsExactly("w:numeric");
    }

    @Test
    void aBatchWithNothingToInferFromIsRefused() {
        assertThat(Reading.of().refusal("x,y\n")).hasMessageContaining("no row with a value for the target 'y'");
        assertThat(Reading.of().refusal("id,y\n1,2\n")).hasMessageContaining("no column to learn from");
    }
}
