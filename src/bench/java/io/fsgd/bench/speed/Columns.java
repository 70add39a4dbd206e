package io.fsgd.bench.speed;

import io.fsgd.bench.speed.Report.Target;
import io.fsgd.bench.speed.Run.Round;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** What the widest table within the limits costs, and how that grows with the columns. */
final class Columns {
    private static final int ROWS = 7000;
    private static final int MOST = 2000;
    private static final int TIMES = 4;

    private Columns() {}

    static void measure(Run run) throws Exception {
        cpuSeconds(run, MOST / TIMES);
        run.report.values(
                "`auto`, processor time for 7,000 rows of 2,000 columns, against 500 columns",
                "s",
                List.of(new Round<>(cpuSeconds(run, MOST), cpuSeconds(run, MOST / TIMES))),
                Target.NONE);
    }

    /** The target depends on the first ten columns, and the features are inferred. */
    private static double cpuSeconds(Run run, int columns) throws IOException {
        StringBuilder csv = new StringBuilder();
        for (int k = 1; k < columns; k++) {
            csv.append('x').append(k).append(',');
        }
        csv.append("y\n");
        SplittableRandom random = new SplittableRandom(columns);
        for (int row = 0; row < ROWS; row++) {
            double y = random.nextDouble();
            for (int k = 1; k < columns; k++) {
                double x = random.nextDouble();
                y += k <= 10 ? Math.sin(k * x) : 0;
                Workload.decimal(x, csv).append(',');
            }
            Workload.decimal(y, csv).append('\n');
        }
        Service service = run.service();
        byte[] request = Connection.post(service.create(Map.of()) + "/observations", "text/csv", csv.toString(), 0);
        try (Connection connection = service.connect()) {
            long before = service.cpuNanos();
            connection.exchange(request);
            return (double) (service.cpuNanos() - before) / 1e9;
        }
    }
}
