package io.fsgd.bench.speed;

import io.fsgd.bench.speed.Report.Target;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Small requests: predictions, and posts of one row. */
final class Serving {
    private static final Duration ROUND = Duration.ofSeconds(1);
    private static final int READERS = 8;
    private static final int WRITERS = 32;
    private static final int MODELS = 8;

    /** The rows that a model has learned before it is asked, or sent small batches. */
    private static final int EARLIER_ROWS = 100_000;

    private static final int DIFFERENT_ROWS = 1000;

    private Serving() {}

    static void predictions(Run run) throws Exception {
        Service service = run.service();
        Load dispatched = new Load(service, List.of(Connection.get(TrivialRoute.PATH)));
        Load direct = new Load(service, List.of(Connection.get(TrivialRoute.SHORTCUT)));
        for (Workload table : run.tables) {
            String model = trained(run, table, "none");
            Load predictions = queries(service, model, table);
            if (table == run.tables.get(0)) {
                // The shortcut leaves a name with an escaped letter to the dispatcher.
                Load longWay = queries(service, model.replace("/speed", "/%73peed"), table);
                Load.flood(List.of(predictions, longWay, dispatched, direct), run.warmUp);
                String dispatcher = "GET prediction, against a trivial route, both through Spring's dispatcher: ";
                compareReads(run, dispatcher + table.label, longWay, dispatched, Target.NONE);
                String gain = "GET prediction, with the shortcut past the dispatcher against without: ";
                compareReads(run, gain + table.label, predictions, longWay, Target.atLeast(1.2));
            }
            String measure = "GET prediction, against a trivial route, both past the dispatcher: " + table.label;
            compareReads(run, measure, predictions, direct, Target.atLeast(0.85));
        }
    }

    static void latency(Run run) throws Exception {
        Load predictions = queries(run.service(), trained(run, Workload.NARROW, "none"), Workload.NARROW);
        predictions.flood(2, run.measures.isEmpty() || run.measures.contains("get") ? ROUND : run.warmUp);
        Duration time = ROUND.multipliedBy(2);
        run.report.values(
                "GET prediction p99 while another model trains, against idle",
                "ms",
                run.alternate(1, () -> p99WhileTraining(run, predictions, time), () -> predictions.p99(time)),
                Target.atMost(3));
    }

    static void posts(Run run) throws Exception {
        List<Load> models = new ArrayList<>();
        while (models.size() < MODELS) {
            models.add(batches(run, trained(run, Workload.NARROW, "none") + "/observations", 1));
        }
        Load one = models.get(0);
        Load trivial = batches(run, TrivialRoute.SHORTCUT, 1);
        Load pairs = batches(run, trained(run, Workload.NARROW, "auto") + "/observations", 100);
        // One client at a time leaves a core to the compiler.
        one.flood(1, run.warmUp);
        trivial.flood(1, ROUND.multipliedBy(3));
        run.report.rates(
                "Single-row posts from 1 client, against a trivial route that commits the row",
                "rows/s",
                run.alternate(1, () -> one.flood(1, ROUND), () -> trivial.flood(1, ROUND)),
                Target.atLeast(0.7));
        run.report.rates(
                "Single-row posts to " + MODELS + " models, 1 client each, against the same route",
                "rows/s",
                run.alternate(1, () -> Load.flood(models, ROUND), () -> trivial.flood(MODELS, ROUND)),
                Target.NONE);
        run.report.rates(
                "Single-row posts from " + WRITERS + " clients to one model, against 1 client",
                "rows/s",
                run.alternate(1, () -> one.flood(WRITERS, ROUND), () -> one.flood(1, ROUND)),
                Target.atLeast(5));
        pairs.flood(1, ROUND.multipliedBy(3));
        List<Double> rates = new ArrayList<>();
        while (rates.size() < run.rounds) {
            rates.add(100 * pairs.flood(1, ROUND).perSecond());
        }
        run.report.figure("Posts of 100 rows from 1 client, finding pairs", "rows/s", rates);
    }

    private static void compareReads(Run run, String measure, Load ours, Load other, Target target) throws Exception {
        run.report.rates(
                measure,
                "requests/s",
                run.alternate(1, () -> ours.flood(READERS, ROUND), () -> other.flood(READERS, ROUND)),
                target);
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

    private static Load batches(Run run, String path, int size) throws IOException {
        Workload table = Workload.NARROW;
        return load(run.service(), number -> {
            StringBuilder csv = new StringBuilder(table.header());
            for (int i = 0; i < size; i++) {
                double[] row = table.row(EARLIER_ROWS + number * size + i);
                for (int k = 0; k < row.length; k++) {
                    table.cell(row, k, csv).append(k < table.width() ? ',' : '\n');
                }
            }
            return Connection.post(path, "text/csv", csv.toString(), 0);
        });
    }

    private static Load queries(Service service, String model, Workload table) {
        String path = model + "/predictions?";
        return load(service, number -> {
            double[] row = table.row(number);
            StringBuilder query = new StringBuilder(path);
            for (int k = 0; k < table.width(); k++) {
                table.cell(row, k, query.append(k == 0 ? "x" : "&x").append(k).append('='));
            }
            return Connection.get(query.toString());
        });
    }

    private static String trained(Run run, Workload table, String interactions) throws IOException {
        String model = run.service().create(table, run.learner, run.learner.equals("auto") ? interactions : "none");
        run.service().train(model, CsvFile.write(table, EARLIER_ROWS), 1);
        return model;
    }

    private static Load load(Service service, IntFunction<byte[]> request) {
        return new Load(
                service,
                IntStream.rangeClosed(1, DIFFERENT_ROWS).mapToObj(request).toList());
    }
}
