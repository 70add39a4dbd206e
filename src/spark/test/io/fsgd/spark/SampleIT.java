package io.fsgd.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class SampleIT extends SparkTest {
    private static List<Long> draw(Dataset<Row> rows) {
        return Sample.draw(rows, 50_000, 2000).stream()
                .map(row -> row.getLong(0))
                .toList();
    }

    private static Dataset<Row> numbers(String expression) {
        return SPARK.range(0, 50_000, 1, 2).selectExpr(expression + " AS n");
    }

    @Test
    void theSampleIsTheSameHoweverTheRowsAreSortedAndPartitioned() {
        for (String expression : List.of("id", "id % 7")) {
            Dataset<Row> rows = numbers(expression);
            assertThat(draw(rows))
                    .hasSizeBetween(1800, 2200)
                    .isEqualTo(draw(rows.repartition(5)
                            .sortWithinPartitions(rows.col("n").desc())));
        }
    }

    @Test
    void aRowThatRepeatsGetsItsShareOfTheSample() {
        List<Long> sample = draw(numbers("CASE WHEN id % 10 < 3 THEN -1 WHEN id % 10 = 3 THEN -2 ELSE id END"));
        assertThat(sample.stream().filter(n -> n == -1)).hasSize(600);
        assertThat(sample.stream().filter(n -> n == -2)).hasSize(200);
        assertThat(sample.stream().filter(n -> n >= 0)).hasSizeBetween(1080, 1320);
        assertThat(sample.subList(0, 200).stream().filter(n -> n == -1)).hasSizeBetween(35, 85);
    }
}
