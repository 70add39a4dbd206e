package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ClassesTest extends ModellingTest {
    private static final List<String> LABELS = List.of("low", "mid", "high");

    /** The class is the whole part of x, give or take some noise. */
    private String classes(int rows, int known) {
        return table("x,y", rows, row -> {
            double x = known * random.nextDouble();
            return cells(x, LABELS.get((int) Math.max(0, Math.min(x + noise(0.2), known - 1))));
        });
    }

    private String model() {
        String model = trained("'loss': 'multinomial'", classes(200, 2));
        post(model + "/observations", classes(3700, 3));
        return model;
    }

    @Test
    void aClassMayFirstAppearInALaterBatch() {
        JsonNode answers = post(model() + "/predictions?_explain=true", "x\n0.4\n1.5\n2.6\n")
                .required("predictions");

        assertThat(answers.findValuesAsString("label")).isEqualTo(LABELS);
        for (JsonNode answer : answers) {
            String label = answer.required("label").asString();
            JsonNode explained = answer.required("classes");
            double total =
                    explained.valueStream().mapToDouble(ClassesTest::odds).sum();
            assertThat(answer.required("prediction").asDouble()).isBetween(0.9, 1.0);
            assertThat(answer.required("prediction")).isEqualTo(answer.at("/probabilities/" + label));
            assertThat(odds(answer)).isEqualTo(odds(explained.required(label)));
            LABELS.forEach(
                    each -> assertThat(answer.at("/probabilities/" + each).asDouble())
                            .isCloseTo(odds(explained.required(each)) / total, within(1e-12)));
        }
    }

    private static double odds(JsonNode explanation) {
        return Math.exp(explanation.required("intercept").asDouble()
                + explanation.at("/contributions/x").asDouble());
    }

    @Test
    void tablesAndImagesNameTheClasses() {
        String model = model();
        List<String> answer = http.withHeader("Accept", "text/csv")
                .get(model + "/predictions?x=2.6")
                .body()
                .lines()
                .toList();
        assertThat(answer.get(0)).startsWith("label,prediction,probabilities.").contains("probabilities.high");
        assertThat(answer.get(1)).startsWith("high,0.9");

        JsonNode components = get(model + "/components");
        assertThat(components.findValuesAsString("class")).containsExactlyInAnyOrderElementsOf(LABELS);
        JsonNode mid = get(model + "/components?class=mid");
        assertThat(mid.findValuesAsString("class")).containsExactly("mid");
        assertThat(mid.required("intercept")).isEqualTo(components.at("/intercepts/mid"));
        assertThat(http.withHeader("Accept", "text/csv")
                        .get(model + "/components")
                        .body())
                .contains("share,class", ",high");
        assertThat(http.withHeader("Accept", "image/svg+xml")
                        .get(model + "/components")
                        .body())
                .contains("x, class high");

        assertProblem(http.get(model + "/components?class=top"), 404, "its classes are");
        assertProblem(http.get(trained() + "/components?class=top"), 422, "only to the multinomial loss");
        assertProblem(http.get(model + "/predictions?x=1&_level=0.9"), 422, "probability");
    }

    @Test
    void metricsAndEvaluationsGiveLogLossAccuracyAndRecall() {
        String model = model();
        JsonNode evaluation = post(model + "/evaluations", classes(1000, 3));

        for (JsonNode score : List.of(get(model + "/metrics").required("recent"), evaluation)) {
            assertThat(score.required("loss").asDouble()).isBetween(0.18, 0.33);
            assertThat(score.required("baseline").asDouble()).isCloseTo(Math.log(3), within(0.02));
            assertThat(score.at("/others/accuracy").asDouble()).isBetween(0.85, 0.93);
            LABELS.forEach(
                    label -> assertThat(score.at("/recall/" + label).asDouble()).isBetween(0.75, 0.97));
        }
        assertThat(post(model + "/evaluations", "x,y\n1,top\n")
                        .required("warnings")
                        .toString())
                .contains("'top'");
    }

    @Test
    void aLateLabelIsScoredByTheProbabilityThatWasServed() {
        String model = trained("'loss': 'multinomial', 'features': [{'name': 'x'}]", classes(100, 3));
        JsonNode served = post(model + "/predictions?_remember=id", "id,x\np,0.8\nq,0.8\n")
                .at("/predictions/0");
        post(model + "/observations", classes(100, 3));
        double before = 199 * get(model + "/metrics").at("/overall/loss").asDouble();

        post(model + "/labels", "id,y\np,mid\n");
        assertThat(200 * get(model + "/metrics").at("/overall/loss").asDouble() - before)
                .isCloseTo(-Math.log(served.at("/probabilities/mid").asDouble()), within(1e-9));

        post(model + "/labels", "id,y\nq,top\n");
        assertThat(get(model + "/predictions?x=1").required("probabilities").propertyNames())
                .contains("top");
    }

    @Test
    void snapshotsAndExportsKeepTheClasses() {
        String model = trained("'loss': 'multinomial'", classes(200, 2));
        http.postJson(model + "/snapshots", json("{'label': 'two'}")).expect(201);
        post(model + "/observations", classes(200, 3));
        String copy = imported(model);

        assertThat(get(model + "/predictions?x=1&_snapshot=two").required("probabilities"))
                .hasSize(2);
        assertThat(get(copy + "/predictions?x=1&_explain=true"))
                .isEqualTo(get(model + "/predictions?x=1&_explain=true"));
        assertThat(get(copy + "/metrics")).isEqualTo(get(model + "/metrics"));
    }

    @Test
    void aBatchThatWouldPassAHundredClassesIsRefusedWhole() {
        String model =
                trained("'loss': 'multinomial'", table("x,y", 120, row -> cells(random.nextDouble(), "c" + row % 60)));

        assertProblem(
                http.postCsv(model + "/observations", table("x,y", 41, row -> cells(0.5, "d" + row))), 422, "100");
        assertThat(observations(model)).isEqualTo(120);
    }
}
