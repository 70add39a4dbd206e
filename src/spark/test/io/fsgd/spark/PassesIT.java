package io.fsgd.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sample is a twentieth of the rows, so a model that is close to the truth owes that to the passes. */
class PassesIT extends SparkTest {
    private static final int ROWS = 20_000;

    private static AdditiveEstimator withSmallSample(String fields) {
        return estimator(fields).setSampleRows(1000);
    }

    private static double error(AdditiveModel model, Dataset<Row> rows, String difference) {
        return model.transform(rows)
                .selectExpr("sqrt(avg(pow(" + difference + ", 2)))")
                .first()
                .getDouble(0);
    }

    /** A count is geometric, with the mean exp(effect). The error is on the link scale. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'loss': 'squared'                   | effect + 3 * (u - 0.5)                     | prediction                  | 0.04
            'loss': 'huber'                     | effect + 3 * (u - 0.5)                     | prediction                  | 0.04
            'loss': 'quantile', 'quantile': 0.8 | effect + 3 * (u - 0.8)                     | prediction                  | 0.05
            'loss': 'logistic'                  | u < 1 / (1 + exp(-effect))                 | -ln(1 / prediction - 1)     | 0.07
            'loss': 'multinomial'               | IF(u < 1 / (1 + exp(-effect)), 'yes', IF(id % 2 = 0, 'no', 'never')) | -ln(1 / probability['yes'] - 1) | 0.08
            'loss': 'poisson'                   | floor(-ln(u) / ln(1 + exp(-effect)))       | ln(prediction)              | 0.06
            'loss': 'negative-binomial'         | floor(-ln(u) / ln(1 + exp(-effect)))       | ln(prediction)              | 0.06
            'loss': 'gamma'                     | -ln(u) * exp(effect)                       | ln(prediction)              | 0.04
            'loss': 'tweedie'                   | -ln(u) * exp(effect) * 2 * (id % 2)        | ln(prediction)              | 0.07
            """)
    void everyLossFindsTheTruth(String fields, String target, String estimate, double tolerance) {
        Dataset<Row> rows = rows(ROWS, "effect, " + target + " AS y");
        AdditiveModel model =
                withSmallSample(fields + ", 'exclude': ['effect']").fit(rows);
        assertThat(model.losses()).hasSizeBetween(2, 10);
        assertThat(error(model, rows.limit(2000), estimate + " - effect")).isLessThan(tolerance);
    }

    @Test
    void timestampsPairsWeightsAndOffsetsAreLearned() {
        String truth = "effect + cos(6 * x) * (id % 3 - 1) + sin(id div 3 * pi() / 12) + id % 5";
        Dataset<Row> rows = rows(
                ROWS,
                "timestamp_seconds(3600 * (id div 3)) AS at, id % 5 AS base, int(id % 7 > 0) AS w, " + truth
                        + " AS truth, " + truth + " + u - 0.5 + IF(id % 7 > 0, 0, 50) AS y");
        AdditiveModel model = withSmallSample(
                        "'weight': 'w', 'offset': 'base', 'interactions': 'auto', 'exclude': ['truth']")
                .fit(rows);
        assertThat(error(model, rows, "prediction - truth")).isLessThan(0.05);
        assertThat(model.exportJson()).contains("\"time\":\"none\"");
    }

    /** Most users have one row in the sample, and its frequency makes that row look certain. */
    @Test
    void passesMendAnOverfittedSample() {
        Dataset<Row> rows = rows(
                        6000,
                        "concat('u', id % 1500) AS user, timestamp_seconds(1.7e9 + 3600 * id) AS t, 1 + id % 3 AS n, floor(3 * u * exp(effect)) AS y")
                .drop("kind");
        AdditiveModel model =
                withSmallSample("'loss': 'poisson', 'frequency': 'n'").fit(rows);
        assertThat(model.losses().get(0)).isGreaterThan(10);
        assertThat(error(model, rows, "prediction - y")).isLessThan(1.5);
    }

    @Test
    void sortingAndPartitioningChangeNothingButRounding() {
        Dataset<Row> rows = rows(ROWS, "effect + u AS y");
        List<Double> losses = withSmallSample("").fit(rows).losses();
        List<Double> others = withSmallSample("")
                .fit(rows.repartitionByRange(11, rows.col("y")))
                .losses();
        assertThat(others).hasSameSizeAs(losses);
        for (int pass = 0; pass < losses.size(); pass++) {
            assertThat(others.get(pass)).isCloseTo(losses.get(pass), withinPercentage(1e-4));
        }
    }

    @Test
    void aClassOfOneRowIsKnown() {
        // The class has more rows, some of them in the sample, but they have no weight.
        Dataset<Row> rows =
                rows(ROWS, "int(id % 20 > 0) AS w, IF(id = 777 OR id % 20 = 0, 'rare', IF(u < x, 'high', 'low')) AS y");
        Row answer = withSmallSample("'loss': 'multinomial', 'weight': 'w'")
                .fit(rows)
                .transform(rows)
                .first();
        assertThat(answer.getJavaMap(answer.fieldIndex("probability"))).containsOnlyKeys("rare", "high", "low");
    }

    @Test
    void aBadRowOutsideTheSampleIsShownOrSkipped() {
        Dataset<Row> rows =
                rows(ROWS, "IF(id = 12349, 'lots', string(id % 97)) AS size, IF(id % 100 = 0, NULL, effect + u) AS y");
        assertThatThrownBy(() -> withSmallSample("").fit(rows))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll(
                        "column 'size': found 'lots', expected a finite number", "kind = 'b'", "onError=skip")
                .hasMessageNotContaining("PUT");
        assertThat(withSmallSample("").setReadOptions("onError=skip").fit(rows).warnings())
                .containsExactly("Skipped 201 rows with no value for the target, or that could not be read.");
    }
}
