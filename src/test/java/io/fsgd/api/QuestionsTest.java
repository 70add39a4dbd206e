package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Constraints, amounts, frequencies and time, each from a definition to its predictions. */
class QuestionsTest extends ModellingTest {

    @Test
    void aMonotoneFeatureNeverLowersThePredictionEvenThroughAPair() {
        String dipping = table("x,z,y", 8000, row -> {
            double x = random.nextDouble();
            double z = random.nextDouble();
            return cells(x, z, 2 * x + 0.4 * Math.sin(14 * x) + 2 * (x - 0.5) * (z - 0.5) + noise(0.3));
        });
        String model = trained(
                "'features': [{'name': 'x', 'monotone': 'increasing'}, {'name': 'z'}], 'interactions': 'auto'",
                dipping);

        for (double z : new double[] {0.02, 0.5, 0.98}) {
            double[] line = predictions(model, table("x,z", 441, row -> cells((row - 20) / 400.0, z)));
            assertThat(IntStream.range(1, line.length).filter(row -> line[row] < line[row - 1] - 1e-12))
                    .isEmpty();
        }
        assertThat(post(model + "/evaluations", dipping).required("loss").asDouble())
                .isBetween(0.28, 0.42);
    }

    @Test
    void tweedieFindsTheMeanOfAmountsThatAreMostlyZero() {
        String model = trained("'loss': 'tweedie'", table("x,y", 30_000, row -> {
            double x = random.nextDouble();
            double amount = 500 * (random.nextExponential() + random.nextExponential());
            return cells(x, random.nextDouble() < 0.05 * Math.exp(x) ? amount : 0);
        }));
        double[] means = predictions(model, table("x", 101, row -> cells(row / 100.0)));
        JsonNode interval = get(model + "/predictions?x=0.9&_level=0.95");

        assertThat(rmse(Arrays.stream(means).map(mean -> Math.log(mean / 50)).toArray(), row -> row / 100.0))
                .isLessThan(0.1);
        assertThat(get(model).required("power").asDouble()).isEqualTo(1.5);
        assertThat(interval.required("lower").asDouble()).isZero();
        // Here 12.3% of the amounts are not zero, and 5% of all lie above 1,000.
        assertThat(interval.required("upper").asDouble()).isBetween(800.0, 1200.0);
    }

    @Test
    void theNegativeBinomialGivesIntervalsAsWideAsItsCountsVary() {
        // A geometric count has a dispersion of 1, and its 90% quantile is 2.3 times its mean.
        String model = trained("'loss': 'negative-binomial'", table("x,y", 10_000, row -> {
            double x = random.nextDouble();
            return cells(x, (int) (random.nextExponential() / Math.log1p(Math.exp(-2 - 2 * x))));
        }));
        JsonNode answer = get(imported(model) + "/predictions?x=0.5&_level=0.8");

        assertThat(answer.required("prediction").asDouble()).isCloseTo(Math.exp(3), within(1.5));
        assertThat(answer.required("lower").asDouble()).isIn(1.0, 2.0, 3.0);
        assertThat(answer.required("upper").asDouble()).isBetween(41.0, 53.0);
        assertThat(get(model + "/metrics").required("measure").asString()).isEqualTo("poissonDeviance");
    }

    @Test
    void rowsWithAFrequencyAgreeWithTheRowsThatTheyStandFor() {
        String grouped = table("g,n,y", 12, row -> {
            int hits = 25 * (row / 2 + 1);
            return cells("g" + row / 2, row % 2 == 0 ? hits : 500 - hits, 1 - row % 2);
        });
        String expanded = table("g,y", 3000, row -> cells("g" + row / 500, row % 500 < 25 * (row / 500 + 1) ? 1 : 0));
        String groups = table("g", 6, row -> cells("g" + row));
        String few = trained("'loss': 'logistic', 'frequency': 'n'", grouped);
        String many = trained("'loss': 'logistic'", expanded);

        assertThat(predictions(few, groups)).containsExactly(predictions(many, groups), within(0.002));
        for (String figure : new String[] {"/loss", "/baseline", "/others/accuracy"}) {
            assertThat(post(few + "/evaluations", grouped).at(figure).asDouble())
                    .isCloseTo(post(many + "/evaluations", expanded).at(figure).asDouble(), within(1e-4));
        }
    }

    @Test
    void aLogisticTargetMayBeAShareOfItsRowsCases() {
        String model = trained("'loss': 'logistic', 'frequency': 'n'", table("x,n,y", 300, x -> {
            long hits = random.doubles(200).filter(draw -> draw < chance(x)).count();
            return cells(x, 200, (double) hits / 200);
        }));
        assertThat(rmse(predictions(model, table("x", 300, ModellingTest::cells)), QuestionsTest::chance))
                .isLessThan(0.01);

        post(model + "/predictions?_remember=id", "id,x\np,150\n");
        post(model + "/labels", "id,n,y\np,1000000,0.45\n");
        assertThat(get(model + "/metrics").at("/recent/others/accuracy").asDouble())
                .isCloseTo(0.55, within(0.02));
        assertProblem(http.postCsv(create("'loss': 'logistic'") + "/observations", "x,y\n1,0.5\n"), 422, "0.5");
    }

    private static double chance(int x) {
        return 1 / (1 + Math.exp(2 - x / 100.0));
    }

    @Test
    void aLinearTrendGoesOnWithIntervalsThatWiden() {
        String model = trained(
                "'features': [{'name': 't', 'type': 'timestamp', 'extrapolate': 'linear'}]",
                table("t,y", 730, row -> cells(day(row), 100 + 0.1 * row + noise(2))));

        assertThat(rmse(predictions(model, table("t", 90, row -> cells(day(730 + row)))), row -> 173 + 0.1 * row))
                .isLessThan(1.5);
        assertThat(width(model, 730 + 3650)).isGreaterThan(1.05 * width(model, 730));
    }

    private double width(String model, int day) {
        JsonNode answer = get(model + "/predictions?_level=0.9&t=" + day(day));
        return answer.required("upper").asDouble() - answer.required("lower").asDouble();
    }

    @Test
    void theFirstOfTheMonthIsFound() {
        String model = trained(
                "", table("t,y", 1096, row -> cells(day(row), (day(row).getDayOfMonth() == 1 ? 140 : 100) + noise(3))));

        assertThat(rmse(
                        predictions(
                                model, table("t", 12, month -> cells(day(1096).plusMonths(month)))),
                        month -> 140))
                .isLessThan(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'features': [{'name': 'x', 'monotone': 'up'}]                                | none, increasing, decreasing
            'features': [{'name': 'x', 'type': 'categorical', 'monotone': 'increasing'}] | no order
            'features': [{'name': 'x', 'type': 'cyclic', 'period': 7, 'extrapolate': 'linear'}] | range to leave
            'features': [{'name': 'x', 'monotone': 'increasing'}], 'loss': 'multinomial' | add up to 1
            'loss': 'multinomial', 'offset': 'o'                                         | changes no probability
            'loss': 'multinomial', 'positiveClass': 'a'                                  | only to the logistic loss
            'loss': 'tweedie', 'power': 2                                                | between 1 and 2
            'loss': 'poisson', 'power': 1.5                                              | only to the tweedie loss
            'frequency': 'n', 'weight': 'n'                                              | named twice
            'frequency': 'n', 'learner': {'type': 'fsgd'}                                | auto
            'loss': 'negative-binomial', 'learner': {'type': 'sieve'}                    | auto
            """)
    void anOptionThatDoesNotApplyIsRefusedWithTheReason(String fields, String reason) {
        assertProblem(define(uniqueName(), fields), 422, reason);
    }
}
