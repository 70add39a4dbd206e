package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class EvaluationsTest extends ModellingTest {

    @Test
    void anEvaluationScoresThePredictionsAndLearnsNothing() {
        String model = create(FEATURES);
        learn(model, rows(0, 2000));
        JsonNode before = state(model);
        List<String> held = rows(2000, 3000);
        double[] targets = held.stream()
                .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .toArray();
        double mean = Arrays.stream(targets).average().orElseThrow();

        JsonNode found = post(model + "/evaluations", csv(held) + "0.5,a,\n");

        assertThat(found.required("loss").asDouble())
                .isCloseTo(rmse(predictions(model, csv(held)), row -> targets[row]), within(1e-12));
        assertThat(found.required("baseline").asDouble()).isCloseTo(rmse(targets, row -> mean), within(1e-12));
        assertThat(found.required("rows").asInt()).isEqualTo(1000);
        assertThat(found.required("skipped").asInt()).isEqualTo(1);
        assertThat(found.required("calibration")).hasSize(10).allSatisfy(bin -> {
            assertThat(bin.required("rows").asInt()).isEqualTo(100);
            assertThat(bin.required("observed").asDouble())
                    .isCloseTo(bin.required("predicted").asDouble(), within(0.05));
        });
        assertThat(state(model)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'loss': 'quantile', 'quantile': 0.9",
                "'loss': 'huber'",
                "'loss': 'huber', 'learner': {'type': 'fsgd'}"
            })
    void theMeasureIsThatOfTheMetrics(String fields) {
        String model = create(FEATURES + ", " + fields);
        learn(model, rows(0, 1000));
        JsonNode found = post(model + "/evaluations", csv(rows(1000, 2000)));

        assertThat(found.required("measure")).isEqualTo(get(model + "/metrics").required("measure"));
        assertThat(found.required("loss").asDouble())
                .isLessThan(found.required("baseline").asDouble());
    }

    @Test
    void theCalibrationTableShowsEventsThatHaveBecomeRarer() {
        String model = trained("'loss': 'logistic'", events(1));
        http.postJson(model + "/snapshots", json("{'label': 'then'}")).expect(201);

        JsonNode last = post(model + "/evaluations?_snapshot=then", events(0.5)).at("/calibration/9");

        assertThat(last.required("predicted").asDouble()).isBetween(0.88, 1.0);
        assertThat(last.required("observed").asDouble()).isBetween(0.4, 0.55);
    }

    @Test
    void rowsThatCannotBeScoredAreRefused() {
        assertProblem(http.postCsv(create(FEATURES) + "/evaluations", csv(rows(0, 5))), 409, "no observations");
        assertProblem(http.postCsv(trained() + "/evaluations", "x,kind\n0.5,a\n"), 422, "'y'");
        String weighted = trained("'weight': 'w'", "x,w,y\n1,1,1\n2,1,2\n");
        assertProblem(http.postCsv(weighted + "/evaluations", "x,w,y\n1,0,1\n"), 422, "nothing to score");
    }

    private String events(double rate) {
        return table("x,y", 4000, row -> {
            double x = random.nextDouble();
            return cells(x, random.nextDouble() < rate * x ? 1 : 0);
        });
    }
}
