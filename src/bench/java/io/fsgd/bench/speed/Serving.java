package io.fsgd.bench.speed;

import io.fsgd.bench.speed.Report.Target;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Small requests: predictions, and posts of one row. */
final class Serving {
    private static final Duration ROUND = Duration.ofSeconds(1);
    private static final Duration WARM_UP = Duration.ofSeconds(25);
    private static final int READERS = 8;
    private static final int WRITERS = 32;
    private static final int DIFFERENT_ROWS = 1000;

    private Serving() {}

    static void predictions(Run run) throws Exception {
        try (Service service = new Service(TrivialRoute.added(run.jvmOptions))) {
            Load trivial = new Load(service, List.of(Connection.get(TrivialRoute.PATH)));
            for (Workload table : run.tables) {
                Load predictions = queries(run, service, table);
                int warmUps = table == run.tables.get(0) ? (int) WARM_UP.dividedBy(ROUND) : 1;
                run.report.rates(
                        "GET prediction, against a trivial route: " + table.label,
                        "requests/s",
                        run.alternate(
                                warmUps, () -> predictions.flood(READERS, ROUND), () -> trivial.flood(READERS, ROUND)),
                        Target.atLeast(0.85));
            }
        }
    }

    static void latency(Run run) throws Exception {
        Load predictions = queries(run, run.service(), Workload.NARROW);
        predictions.flood(2, WARM_UP);
        Duration time = ROUND.multipliedBy(2);
        run.report.values(
                "GET prediction p99 while another model trains, against idle",
                "ms",
                run.alternate(1, () -> p99WhileTraining(run, predictions, time), () -> predictions.p99(time)),
                Target.atMost(3));
    }

    static void posts(Run run) throws Exception {
        Workload table = Workload.NARROW;
        String path = trained(run, run.service(), table) + "/observations";
        Load posts = load(run.service(), number -> {
            double[] row = table.row(number);
            StringJoiner json = new StringJoiner(",", "{", ",\"y\":" + row[table.width()] + "}");
            IntStream.range(0, table.width()).forEach(k -> json.add("\"x" + k + "\":" + row[k]));
            return Connection.post(path, "application/json", json.toString(), 0);
        });
        posts.flood(2, WARM_UP);
        run.report.rates(
                "Single-row posts from " + WRITERS + " clients to one model, against 1 client",
                "rows/s",
                run.alternate(3, () -> posts.flood(WRITERS, ROUND), () -> posts.flood(1, ROUND)),
                Target.atLeast(5));
    }

    private static double p99WhileTraining(Run run, Load predictions, Duration time) throws Exception {
        AtomicBoolean done = new AtomicBoolean();
        String model = run.service().create(Workload.NARROW, run.learner);
        FutureTask<Void> training = new FutureTask<>(() -> {
            while (!done.get()) {
                run.service().train(model, run.file(Workload.NARROW), 1);
            }
            return null;
        });
        new Thread(training).start();
        try {
            return predictions.p99(time);
        } finally {
            done.set(true);
            training.get();
        }
    }

    private static Load queries(Run run, Service service, Workload table) throws IOException {
        String path = trained(run, service, table) + "/predictions?";
        return load(service, number -> {
            double[] row = table.row(number);
            StringBuilder query = new StringBuilder(path);
            for (int k = 0; k < table.width(); k++) {
                table.cell(row, k, query.append(k == 0 ? "x" : "&x").append(k).append('='));
            }
            return Connection.get(query.toString());
        });
    }

    private static String trained(Run run, Service service, Workload table) throws IOException {
        String model = service.create(table, run.learner);
        service.train(model, run.file(table), 1);
        return model;
    }

    private static Load load(Service service, IntFunction<byte[]> request) {
        return new Load(
                service,
                IntStream.rangeClosed(1, DIFFERENT_ROWS).mapToObj(request).toList());
    }
}
