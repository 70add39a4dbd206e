package io.fsgd.spark;

import io.fsgd.testing.Scratch;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What the tests of the job share: one Spark in local mode, and generated rows. */
abstract class SparkTest {
    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "OFF")
            // On so few rows, generating code takes longer than it saves.
            .config("spark.sql.codegen.wholeStage", false)
            .config("spark.sql.codegen.factoryMode", "NO_CODEGEN")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 3)
            .config("spark.sql.session.timeZone", "Asia/Tokyo")
            .config("spark.sql.warehouse.dir", Scratch.directory().toString())
            .getOrCreate();

    /** A definition of the target y, with more fields written in single quotes. */
    static String definition(String fields) {
        return ("{'name': 'spark', 'target': 'y'" + (fields.isEmpty() ? "" : ", " + fields) + "}").replace('\'', '"');
    }

    static AdditiveEstimator estimator(String fields) {
        return new AdditiveEstimator().setDefinition(definition(fields));
    }

    /**
     * Rows of x, kind and further columns. Those may use the row's {@code id}, its true {@code effect}, and {@code u}, which
     * is uniform noise.
     */
    static Dataset<Row> rows(int count, String columns) {
        return SPARK.sql("""
                SELECT x, kind, %s FROM (
                    SELECT *, sin(6 * x) + 0.5 * (id %% 3 - 1) AS effect FROM (
                        SELECT id, pmod(xxhash64(id, 1), 1000003) / 1000003 AS x, element_at(array('a', 'b', 'c'), int(id %% 3) + 1) AS kind,
                               (pmod(xxhash64(id, 2), 1000003) + 1) / 1000005 AS u
                        FROM range(0, %d, 1, 2)))""".formatted(columns, count));
    }
}
