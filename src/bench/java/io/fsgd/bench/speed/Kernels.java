package io.fsgd.bench.speed;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Method;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.auto.AutoMethod;
import io.fsgd.learn.paper.PaperMethods;
import io.fsgd.table.Batch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The stages of a row's way, each alone under JMH. One operation is a whole table, since the basis grows along it. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class Kernels {

    @State(Scope.Benchmark)
    public static class Table {
        @Param("NARROW")
        public Workload table;

        @Param("1000000")
        public int rows;

        CsvFile file;
        Batch batch;

        @Setup
        public void write() throws IOException {
            file = CsvFile.write(table, rows);
            batch = Training.read(file);
        }

        @TearDown
        public void close() {
            batch.close();
        }
    }

    @State(Scope.Benchmark)
    public static class Model {
        @Param({"fsgd", "auto"})
        public String learner;

        Method method;
        Predictor predictor;

        @Setup
        public void train(Table table) {
            method = learner.equals("auto") ? new AutoMethod() : PaperMethods.parse(Map.of("type", learner));
            predictor = new Kernels().learn(table, this).predictor();
        }
    }

    @Benchmark
    public int read(Table table) throws IOException {
        try (Batch batch = Training.read(table.file)) {
            return batch.size();
        }
    }

    @Benchmark
    public Learner learn(Table table, Model model) {
        Learner learner = model.method.create(table.table.spec());
        learner.learn(table.batch, Order.DEFAULT);
        return learner;
    }

    @Benchmark
    public double predict(Table table, Model model) {
        Predictor.Cursor cursor = model.predictor.open(table.batch, null);
        double sum = 0;
        for (int row = 0; row < table.rows; row++) {
            sum += cursor.predict(row).value;
        }
        return sum;
    }

    /** Runs one stage on the first of the run's tables. */
    static void measure(Run run, String stage) throws RunnerException {
        Workload table = run.tables.get(0);
        Options options = new OptionsBuilder()
                .include(Kernels.class.getName() + "." + stage)
                .param("table", table.name())
                .param("rows", String.valueOf(run.rows))
                .jvmArgsAppend(run.jvmOptions.toArray(String[]::new))
                .measurementIterations(run.rounds)
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build();
        for (RunResult result : new Runner(options).run()) {
            List<Double> nanos = new ArrayList<>();
            result.getAggregatedResult()
                    .getIterationResults()
                    .forEach(round -> nanos.add(round.getPrimaryResult().getScore() / run.rows));
            String learner = result.getParams().getParam("learner");
            String with = learner == null ? " CSV" : " with `" + learner + "`";
            run.report.figure("JMH, " + stage + with + ": " + table.label, "ns a row", nanos);
        }
    }
}
