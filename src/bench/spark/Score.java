import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Runs exported queries on a local Spark, and compares their answers with the service's. {@code SparkScoring} starts
 * this file with Spark's class path. Each argument is a folder with {@code query.sql} and {@code rows.parquet}.
 */
public final class Score {
    private static final double TOLERANCE = 1e-9;

    private Score() {}

    public static void main(String[] folders) throws Exception {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.log.level", "WARN")
                // No answer may depend on the session's zone.
                .config("spark.sql.session.timeZone", "America/Los_Angeles")
                // Code that is too large to compile must fail, where Spark would quietly interpret it.
                .config("spark.sql.codegen.fallback", false)
                .config("spark.sql.codegen.factoryMode", "CODEGEN_ONLY")
                .getOrCreate();
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        System.out.printf("Spark %s%n%-44s %10s %9s %8s %8s%n", spark.version(), "case", "rows", "error", "wall s", "CPU s");
        boolean agree = true;
        for (String name : folders) {
            Path folder = Path.of(name);
            spark.read().parquet(folder.resolve("rows.parquet").toString()).createOrReplaceTempView("t");
            long wall = System.nanoTime();
            long cpu = system.getProcessCpuTime();
            Row result = compare(spark.sql(Files.readString(folder.resolve("query.sql"))));
            System.out.printf(
                    "%-44s %10d %9.1e %8.1f %8.1f%n",
                    folder.getFileName(),
                    result.getLong(0),
                    result.getDouble(1),
                    (System.nanoTime() - wall) / 1e9,
                    (system.getProcessCpuTime() - cpu) / 1e9);
            agree &= result.getDouble(1) <= TOLERANCE;
        }
        spark.stop();
        System.exit(agree ? 0 : 1);
    }

    /** The number of rows and the largest error, which is relative above 1. A wrong label or a NULL counts as 1. */
    private static Row compare(Dataset<Row> scored) {
        String error = "coalesce(abs(prediction - expected) / greatest(1, abs(expected)), 1)";
        boolean classes = List.of(scored.columns()).contains("label");
        return scored.selectExpr(
                        "count(*)", "max(" + (classes ? "if(label = expected_label, " + error + ", 1)" : error) + ")")
                .first();
    }
}
