package io.fsgd.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.testing.Scratch;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatorIT extends SparkTest {
    private static final Dataset<Row> ROWS = rows(600, "effect + 0.2 * (u - 0.5) AS y");

    @Test
    void aPipelineIsFittedSavedAndLoaded() throws IOException {
        String folder = Scratch.directory().toString();
        new Pipeline()
                .setStages(new PipelineStage[] {estimator("").setPredictionCol("fitted")})
                .save(folder + "/pipeline");
        PipelineModel model = Pipeline.load(folder + "/pipeline").fit(ROWS);
        Dataset<Row> predicted = model.transform(ROWS);
        assertThat(predicted.columns()).containsExactly("x", "kind", "y", "fitted");
        assertThat(new RegressionEvaluator()
                        .setLabelCol("y")
                        .setPredictionCol("fitted")
                        .evaluate(predicted))
                .isLessThan(0.07);

        model.save(folder + "/model");
        assertThat(PipelineModel.load(folder + "/model").transform(ROWS).collectAsList())
                .isEqualTo(predicted.collectAsList());
    }

    @Test
    void severalClassesGetALabelAndProbabilities() {
        Dataset<Row> rows = rows(600, "CASE WHEN x < 0.3 THEN 'low' WHEN x < 0.7 THEN 'middle' ELSE 'high' END AS y");
        Dataset<Row> predicted = estimator("'loss': 'multinomial'").fit(rows).transform(rows);
        assertThat(predicted.where("prediction = y AND probability[y] > 0.5").count())
                .isGreaterThan(570);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'forgetting': {'horizon': 1}        | 'forgetting' needs the rows in their order
            'time': 'x'                         | a model that forecasts
            'holidays': 'DE'                    | a model that forecasts
            'learner': {'type': 'fsgd'}         | The fsgd learner takes a step for each row
            'los': 'poisson'                    | There is no field 'los'
            'loss':                             | The definition is not valid JSON
            'features': [{'name': 'kinds'}]     | Did you mean 'kind'?
            'weight': 'w'                       | needs the column 'w', which is not among
            'loss': 'poisson'                   | A row cannot be read, in column 'y'
            """)
    void whatCannotBeDoneIsRefusedWithTheReason(String fields, String reason) {
        assertThatThrownBy(() -> estimator(fields).fit(ROWS))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(reason);
    }

    @Test
    void rowsThatCannotTeachAreRefused() {
        for (String fields : List.of("", "'features': [{'name': 'x'}]")) {
            assertThatThrownBy(() -> estimator(fields).fit(ROWS.limit(0)))
                    .hasMessageContaining("no row with a value for the target 'y'");
        }
        assertThatThrownBy(() -> estimator("").fit(rows(10, "INTERVAL 1 DAY AS wait, u AS y")))
                .hasMessageContaining("Column 'wait' has the type interval day");
        assertThatThrownBy(() -> estimator("").setSampleRows(5).fit(ROWS)).hasMessageContaining("from 1000 to");
        assertThatThrownBy(() -> estimator("").setReadOptions("sheet=2").fit(ROWS))
                .hasMessageContaining("no option 'sheet'");
        assertThatThrownBy(() -> estimator("").setPredictionCol("kind").fit(ROWS))
                .hasMessageContaining("'kind' already");
    }

    @Test
    void anExcludedColumnIsNotReadAndOnlyAMisspeltOneIsWarnedOf() {
        AdditiveModel model = estimator("'exclude': ['wait', 'knd']").fit(rows(100, "INTERVAL 1 DAY AS wait, u AS y"));
        assertThat(model.warnings()).singleElement().asString().contains("'exclude' names 'knd'");
    }

    @Test
    void aBadRowToPredictIsShown() {
        Dataset<Row> predicted = estimator("").fit(ROWS).transform(SPARK.sql("SELECT 'many' AS x, 'b' AS kind"));
        assertThatThrownBy(predicted::collectAsList)
                .hasMessageContaining("column 'x': found 'many', expected a finite number")
                .hasMessageContaining("The row has x = 'many', kind = 'b'.");
    }
}
