package io.fsgd.bench.operations;

import io.fsgd.testing.Http;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Posts single-row batches to one default model of ten features in the packaged jar, each with a commit of its own,
 * and prints the size of the embedded database as it goes. Arguments: the number of batches (100,000), then
 * {@code keys} to give each an idempotency key.
 */
public final class DatabaseGrowth {
    private static final int FEATURES = 10;
    private static final int REPORTS = 10;

    private DatabaseGrowth() {}

    public static void main(String[] args) {
        int batches = args.length > 0 ? Integer.parseInt(args[0]) : 100_000;
        boolean keys = List.of(args).contains("keys");
        Path dataDir = Scratch.directory();
        Random random = new Random(1);
        try (ServiceProcess service = ServiceProcess.launch(List.of("-Xmx512m"), dataDir)) {
            Http http = service.http();
            http.postJson("/api/v1/models", "{\"name\": \"stream\", \"target\": \"y\"}")
                    .expect(201);
            System.out.println("batches  seconds  tables MB  WAL MB");
            long start = System.nanoTime();
            report(dataDir, 0, start);
            for (int batch = 1; batch <= batches; batch++) {
                Http client = keys ? http.withHeader("Idempotency-Key", "batch-" + batch) : http;
                client.postJson("/api/v1/models/stream/observations", row(random))
                        .expect(200);
                if (batch % Math.max(1, batches / REPORTS) == 0) {
                    report(dataDir, batch, start);
                }
            }
        }
    }

    private static String row(Random random) {
        StringJoiner row = new StringJoiner(",", "{", "}");
        double y = 0.1 * random.nextGaussian();
        for (int feature = 0; feature < FEATURES; feature++) {
            double x = random.nextDouble();
            y += Math.sin((feature + 1) * x);
            row.add("\"x" + feature + "\":" + x);
        }
        return row.add("\"y\":" + y).toString();
    }

    private static void report(Path dataDir, int batches, long start) {
        File cluster = dataDir.resolve("postgres/cluster").toFile();
        long wal = size(new File(cluster, "pg_wal"));
        System.out.printf(
                "%7d %8.0f %10.1f %7.1f%n",
                batches, (System.nanoTime() - start) / 1e9, (size(cluster) - wal) / 1e6, wal / 1e6);
    }

    /** Unlike a walk, this does not mind that the server removes files meanwhile. */
    private static long size(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : List.of(children).stream().mapToLong(DatabaseGrowth::size).sum();
    }
}
