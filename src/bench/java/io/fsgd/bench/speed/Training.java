package io.fsgd.bench.speed;

import com.sun.management.OperatingSystemMXBean;
import io.fsgd.bench.speed.Report.Target;
import io.fsgd.learn.Learner;
import io.fsgd.learn.Order;
import io.fsgd.learn.paper.PaperMethods;
import io.fsgd.table.Batch;
import io.fsgd.table.Limits;
import io.fsgd.table.ReadOptions;
import io.fsgd.table.TableReader;
import io.fsgd.table.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Learning in bulk, against Vowpal Wabbit. */
final class Training {
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

    private Training() {}

    static void inProcess(Run run) throws Exception {
        for (Workload table : run.tables) {
            CsvFile file = run.file(table);
            run.report.rates(
                    "`fsgd`, CSV text to coefficients, against VW on the same terms: " + table.label,
                    "rows/s",
                    run.alternate(warmUps(table), () -> learn(file), Peer.expanded(table, run.rows)::learn),
                    Target.atLeast(10));
        }
    }

    static void overHttp(Run run, String learner, ToDoubleFunction<Workload> target) throws Exception {
        for (Workload table : run.tables) {
            run.report.rates(
                    "`" + learner + "`, CSV over HTTP to a commit, against linear VW: " + table.label,
                    "rows/s",
                    run.alternate(
                            warmUps(table), () -> run.train(table, learner, 1), Peer.linear(table, run.rows)::learn),
                    Target.atLeast(target.applyAsDouble(table)));
        }
    }

    static void pairs(Run run) throws Exception {
        Workload table = Workload.NARROW;
        Service service = run.service();
        run.report.rates(
                "`auto` finding pairs, CSV over HTTP to a commit, against linear VW: " + table.label,
                "rows/s",
                run.alternate(
                        1,
                        () -> service.train(service.create(table, "auto", "auto"), run.file(table), 1),
                        Peer.linear(table, run.rows)::learn),
                Target.NONE);
    }

    private static int warmUps(Workload table) {
        return table == Workload.WIDE ? 1 : 3;
    }

    private static Pace learn(CsvFile file) throws IOException {
        long cpu = SYSTEM.getProcessCpuTime();
        long start = System.nanoTime();
        Learner learner =
                PaperMethods.parse(Map.of("type", "fsgd")).create(file.table().spec());
        try (Batch batch = read(file)) {
            learner.learn(batch, Order.DEFAULT);
        }
        return new Pace(learner.observations(), System.nanoTime() - start, SYSTEM.getProcessCpuTime() - cpu);
    }

    static Batch read(CsvFile file) throws IOException {
        try (InputStream text = file.open()) {
            return new TableReader(Limits.DEFAULT)
                    .read(new Upload(text, "text/csv", null), file.table().schema(), ReadOptions.DEFAULT);
        }
    }
}
