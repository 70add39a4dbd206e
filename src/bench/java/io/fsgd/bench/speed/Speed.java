package io.fsgd.bench.speed;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Measures the packaged jar beside Vowpal Wabbit, whose library is built for Linux on x64 alone. The arguments are the
 * names of measures, or none for all, and the options of {@link Run}; docs/performance.md describes them.
 */
public final class Speed {
    private interface Measure {
        void take(Run run) throws Exception;
    }

    private Speed() {}

    private static Map<String, Measure> measures() {
        Map<String, Measure> measures = new LinkedHashMap<>();
        measures.put("footprint", Footprint::measure);
        measures.put("read", run -> Kernels.measure(run, "read"));
        measures.put("learn", run -> Kernels.measure(run, "learn"));
        measures.put("predict", run -> Kernels.measure(run, "predict"));
        measures.put("text", Training::inProcess);
        measures.put("fsgd", run -> Training.overHttp(run, "fsgd", table -> 3));
        measures.put("auto", run -> Training.overHttp(run, "auto", table -> table == Workload.NARROW ? 2 : 1.5));
        measures.put("pairs", Training::pairs);
        measures.put("columns", Columns::measure);
        measures.put("get", Serving::predictions);
        measures.put("latency", Serving::latency);
        measures.put("posts", Serving::posts);
        measures.put("scaling", Scaling::measure);
        return measures;
    }

    public static void main(String[] args) throws Exception {
        Map<String, Measure> measures = measures();
        try (Run run = new Run(args)) {
            if (!measures.keySet().containsAll(run.measures)) {
                throw new IllegalArgumentException("Found " + run.measures + ", but the measures are "
                        + measures.keySet() + ", and the options short, rows=, rounds=, tables=, learner= and jvm=.");
            }
            for (String name : run.measures.isEmpty() ? measures.keySet() : run.measures) {
                measures.get(name).take(run);
            }
            System.out.println("\n" + machine() + "; " + Report.number(run.rows) + " rows, " + run.rounds + " rounds.");
            run.report.print();
        }
    }

    private static String machine() throws IOException {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        String processor = Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(system.getArch());
        return processor + ", " + system.getAvailableProcessors() + " cores, "
                + Math.round((double) system.getTotalMemorySize() / (1 << 30)) + " GiB, " + system.getName() + ", Java "
                + System.getProperty("java.version");
    }
}
