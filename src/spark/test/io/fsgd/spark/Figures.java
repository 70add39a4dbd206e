package io.fsgd.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Measures the job beside MLlib's GLM, on generated counts with ten features. The script src/spark/cluster runs it. */
public final class Figures extends SparkListener {
    private static final String[] FEATURES =
            IntStream.range(0, 10).mapToObj(j -> "x" + j).toArray(String[]::new);

    private final AtomicLong taskNanos = new AtomicLong();
    private final AtomicLong shuffled = new AtomicLong();
    private final AtomicLong returned = new AtomicLong();
    private final AtomicLong lostExecutors = new AtomicLong();

    private Figures() {}

    public static void main(String[] words) throws TimeoutException {
        SparkSession spark = SparkSession.builder().getOrCreate();
        long count = Long.parseLong(words[1]);
        Path folder = Path.of(words[0], "rows-" + count);
        if (!Files.exists(folder.resolve("_SUCCESS"))) {
            generated(spark, 0, count).write().mode("overwrite").parquet(folder.toString());
        }
        for (String measure : List.of(words).subList(2, words.length)) {
            new Figures()
                    .measure(measure, spark.read().parquet(folder.toString()), generated(spark, -200_000, 0), count);
        }
        spark.stop();
    }

    /** The count is a sum of eight trials, whose chance has six curves and one pair in it. */
    private static Dataset<Row> generated(SparkSession spark, long from, long to) {
        String[] columns = IntStream.rangeClosed(0, FEATURES.length)
                .mapToObj(j -> j < FEATURES.length ? "pmod(xxhash64(id, " + j + "), 10000) / 10000D AS x" + j : "id")
                .toArray(String[]::new);
        String effect =
                "0.2 * (sin(2 * x0) + sin(3 * x1) + sin(4 * x2) + sin(5 * x3) + sin(6 * x4) + sin(7 * x5)) + 0.5 * x0 * x1";
        List<String> trials = IntStream.range(0, 8)
                .mapToObj(k -> "int(pmod(xxhash64(id, " + (100 + k) + "), 1000000) < 100000 * rate)")
                .toList();
        return spark.range(from, to, 1, (int) Math.max(2, (to - from) / 2_500_000))
                .selectExpr(columns)
                .selectExpr("*", "exp(" + effect + ") AS rate")
                .selectExpr("*", String.join(" + ", trials) + " AS y")
                .drop("id", "rate");
    }

    private void measure(String name, Dataset<Row> rows, Dataset<Row> test, long count) throws TimeoutException {
        SparkSession spark = rows.sparkSession();
        spark.sparkContext().addSparkListener(this);
        long started = System.nanoTime();
        long driverBefore = driverNanos();
        Transformer model;
        Dataset<Row> questions = test;
        int passes;
        if (name.equals("glm")) {
            VectorAssembler vectors =
                    new VectorAssembler().setInputCols(FEATURES).setOutputCol("features");
            GeneralizedLinearRegressionModel linear = new GeneralizedLinearRegression()
                    .setFamily("poisson")
                    .setLabelCol("y")
                    .fit(vectors.transform(rows));
            passes = linear.summary().numIterations();
            questions = vectors.transform(test);
            model = linear;
        } else {
            String definition = "{\"name\": \"counts\", \"target\": \"y\", \"loss\": \"poisson\", \"interactions\": \""
                    + (name.equals("pairs") ? "auto" : "none") + "\"}";
            Trained trained = new Trainer(ReadSettings.NONE, null, line -> {
                        System.out.printf("  %4.0f s  %s%n", (double) (System.nanoTime() - started) / 1e9, line);
                        if (name.equals("killed") && line.startsWith("Pass 1")) {
                            killAnExecutorSoon(spark);
                        }
                    })
                    .train(Definitions.ofNew(definition), rows);
            passes = trained.losses().size();
            model = new AdditiveModel(name, trained);
        }
        double seconds = (double) (System.nanoTime() - started) / 1e9;
        double driverSeconds = (double) (driverNanos() - driverBefore) / 1e9;
        spark.sparkContext().listenerBus().waitUntilEmpty();
        spark.sparkContext().removeSparkListener(this);
        double taskSeconds = (double) taskNanos.get() / 1e9;
        System.out.printf(
                "%s: %,d rows, %d passes, %.0f s, %.0f CPU s in tasks (%,.0f rows/s), %.0f CPU s in the driver, %,d bytes"
                        + " shuffled, %,d returned, %d executors lost, test RMSE %s%n",
                name,
                count,
                passes,
                seconds,
                taskSeconds,
                (double) count / taskSeconds,
                driverSeconds,
                shuffled.get(),
                returned.get(),
                lostExecutors.get(),
                new RegressionEvaluator().setLabelCol("y").evaluate(model.transform(questions)));
    }

    /** The workers run on this machine, so a task can tell the driver which process to kill in the next pass. */
    private static void killAnExecutorSoon(SparkSession spark) {
        long executor = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(List.of(0), 1)
                .map(nothing -> ProcessHandle.current().pid())
                .first();
        spark.sparkContext().addSparkListener(new SparkListener() {
            @Override
            public void onTaskStart(SparkListenerTaskStart start) {
                spark.sparkContext().removeSparkListener(this);
                ProcessHandle.of(executor).ifPresent(ProcessHandle::destroyForcibly);
            }
        });
    }

    private static long driverNanos() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
        if (end.taskMetrics() != null) {
            taskNanos.addAndGet(end.taskMetrics().executorCpuTime());
            shuffled.addAndGet(end.taskMetrics().shuffleWriteMetrics().bytesWritten());
            returned.addAndGet(end.taskMetrics().resultSize());
        }
    }

    @Override
    public void onExecutorRemoved(SparkListenerExecutorRemoved removed) {
        lostExecutors.incrementAndGet();
    }
}
