package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** A table in its own units: a skewed pressure, a code, and a target far from zero. */
class ScalingAndSpacingTest extends ApiTest {

    private String trainedOnRawUnits(String settings) {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("hPa,code,y\n");
        for (int row = 0; row < 3_000; row++) {
            double pressure = 1000 + 5 * random.nextExponential();
            int code = 1 + 3 * random.nextInt(3);
            csv.append(pressure + "," + code + "," + (pressure / 2 + code + random.nextGaussian()) + "\n");
        }
        String model = create(settings);
        http.postCsv(model + "/observations", csv.toString()).expect(200);
        return model;
    }

    @Test
    void aPaperLearnerWithInferredFeaturesScalesThemAndItsExportDoesToo() {
        String model = trainedOnRawUnits("'learner': {'type': 'fsgd'}");
        http.postJson(model + "-copy/import", http.get(model + "/export").body())
                .expect(201);
        JsonNode answer = http.get(model + "/predictions?hPa=1006&code=4").json();

        assertThat(http.get(model).json().required("learner").toString())
                .contains(json("'basis':'cosine'"), json("'scaling':'auto'"));
        assertThat(answer.required("prediction").asDouble()).isCloseTo(507, within(0.5));
        assertThat(http.get(model + "-copy/predictions?hPa=1006&code=4").json().required("prediction"))
                .isEqualTo(answer.required("prediction"));
    }

    @Test
    void aCurvesPointsCanFollowTheData() {
        String components = trainedOnRawUnits("'learner': {'type': 'sieve'}") + "/components?term=code&spacing=";

        assertThat(http.get(components + "data").json().at("/components/0/x")).hasToString("[1.0,4.0,7.0]");
        assertThat(http.get(components + "even").json().at("/components/0/x")).hasSize(100);
        assertProblem(http.get(components + "log"), 422, "give even or");
    }
}
