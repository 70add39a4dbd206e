package io.fsgd.bench.speed;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;

/** Sends a list of requests to a service, over and over. */
record Load(Service service, List<byte[]> requests) {
    private static final long INTERVAL_NANOS = 1_000_000;

    /** Each client sends its next request as soon as it has an answer. */
    Pace flood(int clients, Duration time) throws Exception {
        return flood(Collections.nCopies(clients, this), time);
    }

    /** One client for each load, all of which are for the same service. */
    static Pace flood(List<Load> loads, Duration time) throws Exception {
        Service service = loads.get(0).service();
        ExecutorService threads = Executors.newFixedThreadPool(loads.size());
        try {
            long cpu = service.cpuNanos();
            long start = System.nanoTime();
            List<Callable<Integer>> clients = loads.stream()
                    .<Callable<Integer>>map(load -> () -> load.sendUntil(start + time.toNanos()))
                    .toList();
            long answers = 0;
            for (Future<Integer> count : threads.invokeAll(clients)) {
                answers += count.get();
            }
            return new Pace(answers, System.nanoTime() - start, service.cpuNanos() - cpu);
        } finally {
            threads.shutdown();
        }
    }

    private int sendUntil(long deadline) throws IOException {
        try (Connection connection = service.connect()) {
            int sent = 0;
            for (; System.nanoTime() < deadline; sent++) {
                connection.exchange(requests.get(sent % requests.size()));
            }
            return sent;
        }
    }

    /**
     * The 99th percentile, in milliseconds, at a thousand requests a second. A request that is held up by the one
     * before it is charged that wait, so a stall counts for every request that it delays; the client's own late
     * waking is not charged.
     */
    double p99(Duration time) throws IOException {
        long[] latencies = new long[(int) (time.toNanos() / INTERVAL_NANOS)];
        try (Connection connection = service.connect()) {
            long start = System.nanoTime();
            long backlog = 0;
            for (int i = 0; i < latencies.length; i++) {
                LockSupport.parkNanos(start + i * INTERVAL_NANOS - System.nanoTime());
                long sent = System.nanoTime();
                connection.exchange(requests.get(i % requests.size()));
                latencies[i] = backlog + System.nanoTime() - sent;
                backlog = Math.max(0, latencies[i] - INTERVAL_NANOS);
            }
        }
        Arrays.sort(latencies);
        return (double) latencies[latencies.length * 99 / 100] / 1e6;
    }
}
