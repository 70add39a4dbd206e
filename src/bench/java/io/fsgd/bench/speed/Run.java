package io.fsgd.bench.speed;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;

/** The options of one run, and what its measures share: the files, the service and the report. */
final class Run implements AutoCloseable {
    final List<String> measures = new ArrayList<>();
    final Report report = new Report();
    List<Workload> tables = List.of(Workload.values());
    List<String> jvmOptions = List.of();
    int rows = 1_000_000;
    int rounds = 5;

    /** How long small requests are sent before any is timed, for the compiler to catch up. */
    Duration warmUp = Duration.ofSeconds(25);

    /** The learner of the models in the measures that do not name one. */
    String learner = "auto";

    private final Map<Workload, CsvFile> files = new EnumMap<>(Workload.class);
    private Service service;

    Run(String... args) {
        for (String arg : args) {
            String value = arg.substring(arg.indexOf('=') + 1);
            switch (arg.substring(0, arg.length() - value.length())) {
                case "rows=" -> rows = Integer.parseInt(value);
                case "rounds=" -> rounds = Integer.parseInt(value);
                case "learner=" -> learner = value;
                case "jvm=" -> jvmOptions = List.of(value.split(" +"));
                case "tables=" ->
                    tables = Arrays.stream(value.toUpperCase(Locale.ROOT).split(","))
                            .map(Workload::valueOf)
                            .toList();
                default -> {
                    if (arg.equals("short")) {
                        shorten();
                    } else {
                        measures.add(arg);
                    }
                }
            }
        }
    }

    /** The measures of {@code auto}, in fewer rounds. */
    private void shorten() {
        measures.addAll(List.of("auto", "pairs", "posts", "get", "latency"));
        tables = List.of(Workload.NARROW, Workload.WIDE);
        rounds = 3;
        warmUp = Duration.ofSeconds(15);
    }

    CsvFile file(Workload table) throws IOException {
        if (!files.containsKey(table)) {
            files.put(table, CsvFile.write(table, rows));
        }
        return files.get(table);
    }

    Service service() throws IOException {
        if (service == null) {
            service = new Service(TrivialRoute.added(jvmOptions));
        }
        return service;
    }

    /** Trains a new model over HTTP on a table's file, {@code times} over. */
    Pace train(Workload table, String type, int times) throws IOException {
        return service().train(service().create(table, type), file(table), times);
    }

    record Round<T>(T ours, T other) {}

    /** Runs the two sides in turn, so that a slow spell of the machine hits both, and drops the warm-up rounds. */
    <T> List<Round<T>> alternate(int warmUps, Callable<T> ours, Callable<T> other) throws Exception {
        List<Round<T>> results = new ArrayList<>();
        while (results.size() < warmUps + rounds) {
            results.add(new Round<>(ours.call(), other.call()));
        }
        return results.subList(warmUps, results.size());
    }

    @Override
    public void close() throws IOException {
        if (service != null) {
            service.close();
        }
    }
}
