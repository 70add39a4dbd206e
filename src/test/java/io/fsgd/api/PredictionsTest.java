package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.api.http.Csv;
import io.fsgd.testing.Response;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class PredictionsTest extends ApiTest {

    @Test
    void getPostAndCsvAgreeAndChangeNothing() {
        String model = trained();
        JsonNode before = state(model);
        double high = predict(model, "x=0.25&kind=c");
        double low = predict(model, "x=0.75&kind=a");
        assertThat(high).isCloseTo(3, within(0.3));
        assertThat(low).isCloseTo(-1, within(0.3));
        String rows = "x,kind\n0.25,c\n0.75,a\n";
        JsonNode batch = http.postCsv(model + "/predictions", rows).expect(200).json();
        assertThat(batch.required("predictions").findValues("prediction"))
                .map(JsonNode::asDouble)
                .containsExactly(high, low);
        Response csv = http.withHeader("Accept", "text/csv").postCsv(model + "/predictions", rows);
        assertThat(csv.body().lines().skip(1).map(Double::valueOf)).containsExactly(high, low);
        assertThat(csv.header("Fsgd-Version")).isEqualTo("1");
        assertThat(state(model)).isEqualTo(before);
    }

    @Test
    void contributionsAddUpAndTheIntervalHoldsThePrediction() {
        JsonNode answer = http.get(trained() + "/predictions?x=0.3&kind=b&_explain=true&_level=0.9")
                .expect(200)
                .json();
        assertThat(answer.required("contributions").propertyNames()).containsExactly("x", "kind");
        double sum = answer.required("intercept").asDouble()
                + answer.required("contributions")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .sum();
        assertThat(answer.required("prediction").asDouble())
                .isCloseTo(sum, within(1e-9))
                .isStrictlyBetween(
                        answer.required("lower").asDouble(),
                        answer.required("upper").asDouble());
    }

    @Test
    void aClassifierAnswersWithTheProbabilityOfItsPositiveClass() {
        String model = create("'loss': 'logistic', 'positiveClass': 'spam'");
        http.postCsv(model + "/observations", "kind,y\n" + "a,spam\nb,ham\n".repeat(100))
                .expect(200);
        assertThat(predict(model, "kind=a")).isBetween(0.8, 1.0);
        assertThat(predict(model, "kind=b")).isBetween(0.0, 0.2);
        assertProblem(http.get(model + "/predictions?kind=a&_level=0.9"), 422, "logistic");
    }

    @Test
    void faultyQuestionsSayWhatWouldBeRight() {
        String model = trained();
        assertProblem(http.get(model + "/predictions?knd=a"), 400, "knd", "kind");
        assertProblem(http.get(model + "/predictions?x=0.5&_explain=yes"), 400, "true or false");
        assertProblem(http.get(model + "/predictions?x=0.5&_level=90"), 422, "between 0 and 1");
        assertProblem(http.get(model + "/predictions?x=0.5&_level=high"), 400, "'high'");
        assertProblem(http.get(model + "/predictions?x=0.5&_remember=id"), 400, "POST");
        assertProblem(http.get(model + "/components?term=z"), 404, "x, kind");
        assertProblem(http.get(model + "/components?points=1000000"), 422, "2 to 2000");
    }

    @Test
    void aModelWithNoObservationsHasMetricsButNoAnswers() {
        String model = create("");
        assertProblem(http.postCsv(model + "/predictions", "x\n1\n"), 409, "no observations");
        assertProblem(http.get(model + "/components"), 409, "no observations");
        assertThat(http.get(model + "/metrics").expect(200).json().has("overall"))
                .isFalse();
    }

    @Test
    void componentsAndMetricsShowWhatWasLearned() {
        String model = trained();
        assertThat(http.get(model + "/components").json().findValuesAsString("term"))
                .containsExactlyInAnyOrder("x", "kind");
        JsonNode curve = http.get(model + "/components?term=x&points=5").json().at("/components/0");
        assertThat(List.of("x", "y", "lower", "upper", "share"))
                .allSatisfy(field -> assertThat(curve.required(field)).hasSize(5));
        assertThat(curve.at("/y/1").asDouble() - curve.at("/y/3").asDouble()).isCloseTo(2, within(0.4));
        JsonNode metrics = http.get(model + "/metrics").json();
        assertThat(metrics.required("measure").asString()).isEqualTo("rmse");
        assertThat(metrics.at("/overall/loss").asDouble())
                .isPositive()
                .isLessThan(metrics.at("/overall/baseline").asDouble());
    }

    @Test
    void aLargeAnswerIsStreamedInRowOrder() {
        String model = trained();
        Response answer = http.postCsv(model + "/predictions", "x,kind\n" + "0.25,c\n0.75,a\n".repeat(10_000));
        assertThat(answer.header("Transfer-Encoding")).isEqualTo("chunked");
        JsonNode predictions = answer.json().required("predictions");
        assertThat(predictions).hasSize(20_000);
        assertThat(predictions.at("/19999/prediction").asDouble()).isEqualTo(predict(model, "x=0.75&kind=a"));
    }

    @Test
    void usersTextStaysTextInCsvAndHeaders() {
        Response answer = http.withHeader("Accept", "text/csv")
                .postJson(
                        trained() + "/predictions?_remember=id",
                        json("{'id': '=1+1', 'x': 0.5, 'kind': 'a', 'Größe\\r\\nX-Evil: 1': 2}"))
                .expect(200);
        assertThat(answer.body()).contains("\n'=1+1,");
        assertThat(answer.header("X-Evil")).isNull();
        assertThat(answer.header("Fsgd-Warning")).contains("Gr%C3%B6%C3%9Fe");
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '`', textBlock = """
            =A1,      true
            ` @x`,    true
            +cmd,     true
            -2+3,     true
            -2.5,     false
            a=b,      false
            """)
    void onlyWhatASpreadsheetWouldRunIsEscaped(String text, boolean escaped) {
        assertThat(Csv.text(text)).isEqualTo(escaped ? "'" + text : text);
    }

    @Test
    void aPreviewNamesARareSecondValueAndTellsCountsFromAmounts() {
        String csv = "fraud,claims,cost\n" + "no,0,0\n".repeat(100_000) + "yes,1,2.5\n";
        JsonNode columns =
                http.postCsv("/api/v1/preview", csv).expect(200).json().required("columns");

        assertThat(columns.get(0).toString()).endsWith(json("'samples':['no','yes']}"));
        assertThat(columns.get(1).toString())
                .endsWith(json("'samples':['0','1'],'min':0.0,'whole':true,'zeros':100000}"));
        assertThat(columns.get(2).required("whole").asBoolean()).isFalse();
    }

    @Test
    void aPreviewShowsTheTypesThatAModelWouldInfer() {
        JsonNode preview = http.postCsv(
                        "/api/v1/preview", http.get("/api/v1/sample").body())
                .expect(200)
                .json();
        assertThat(preview.required("rows").asInt()).isEqualTo(2000);
        assertThat(preview.findValuesAsString("type"))
                .containsExactly("numeric", "numeric", "numeric", "categorical", "numeric");
    }
}
