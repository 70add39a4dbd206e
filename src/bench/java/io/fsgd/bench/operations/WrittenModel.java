package io.fsgd.bench.operations;

import io.fsgd.testing.Http;
import io.fsgd.testing.Response;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** A model in the torture run, with its writers and all that they were told had been learned. */
final class WrittenModel {
    static final int WRITERS = 2;

    private static final int RETRY_MILLIS = 100;

    private final String name;
    private final String definition;
    private final Supplier<Http> service;
    private final List<FutureTask<Void>> writers = new ArrayList<>();
    private final Queue<Acknowledged> acknowledged = new ConcurrentLinkedQueue<>();
    private final AtomicInteger inFlight = new AtomicInteger();
    private final AtomicInteger retried = new AtomicInteger();
    private volatile boolean finishing;

    /** A batch, by the seed that makes it, and where its answer placed it. */
    private record Acknowledged(long seed, long version, long observations) {}

    WrittenModel(String name, String definition, Supplier<Http> service, long seed) {
        this.name = name;
        this.definition = definition;
        this.service = service;
        create(service.get());
        for (int i = 0; i < WRITERS; i++) {
            Random random = new Random(seed + i);
            FutureTask<Void> writer = new FutureTask<>(() -> {
                while (!finishing) {
                    send(random.nextLong());
                }
                return null;
            });
            writers.add(writer);
            Thread thread = new Thread(writer);
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** The batches acknowledged so far. It fails if a writer has met an answer that it should not. */
    int acknowledged() {
        if (!finishing && writers.stream().anyMatch(FutureTask::isDone)) {
            finish();
        }
        return acknowledged.size();
    }

    boolean writing() {
        return inFlight.get() > 0;
    }

    /** Returns when every batch that was begun has been acknowledged. */
    void finish() {
        finishing = true;
        try {
            for (FutureTask<Void> writer : writers) {
                writer.get();
            }
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException("A writer of " + name + " failed.", e);
        }
    }

    /** Has another service learn the batches in the order of their versions, and says what differs; null if nothing. */
    String differenceFromReplayOn(Http undisturbed) {
        create(undisturbed);
        for (Acknowledged batch : acknowledged.stream()
                .sorted(Comparator.comparingLong(Acknowledged::version))
                .toList()) {
            Acknowledged again = read(batch.seed(), post(undisturbed, batch.seed()));
            if (!again.equals(batch)) {
                return "a batch was lost or counted twice: " + batch + " should have been " + again;
            }
        }
        return export(service.get()).equals(export(undisturbed)) ? null : "the exports differ";
    }

    @Override
    public String toString() {
        long rows = acknowledged.stream()
                .mapToLong(Acknowledged::observations)
                .max()
                .orElse(0);
        return "{%s}, %s rows in %s batches, of which %s were sent again"
                .formatted(definition, rows, acknowledged.size(), retried);
    }

    private void send(long seed) throws InterruptedException {
        for (int attempt = 0; ; attempt++) {
            Response answer = attempt(seed);
            if (answer != null && answer.status() != 503 && answer.status() != 429) {
                acknowledged.add(read(seed, answer));
                retried.addAndGet(attempt > 0 ? 1 : 0);
                return;
            }
            Thread.sleep(RETRY_MILLIS);
        }
    }

    /** Null if the connection broke. */
    private Response attempt(long seed) {
        inFlight.incrementAndGet();
        try {
            return post(service.get().withHeader("Idempotency-Key", "batch" + seed), seed);
        } catch (UncheckedIOException e) {
            return null;
        } finally {
            inFlight.decrementAndGet();
        }
    }

    private void create(Http http) {
        http.postJson("/api/v1/models", """
                {"name": "%s", "target": "y", %s,
                 "features": [{"name": "a"}, {"name": "b"}, {"name": "kind", "type": "categorical"}]}""".formatted(name, definition)).expect(201);
    }

    private Response post(Http http, long seed) {
        return http.postCsv("/api/v1/models/" + name + "/observations", rows(seed));
    }

    /** Doubles are written so that they read back exactly, so equal texts mean equal bits. */
    private String export(Http http) {
        return http.get("/api/v1/models/" + name + "/export").expect(200).body();
    }

    private static Acknowledged read(long seed, Response answer) {
        JsonNode receipt = answer.expect(200).json();
        return new Acknowledged(
                seed,
                receipt.required("version").asLong(),
                receipt.required("observations").asLong());
    }

    /** Mostly single rows, some small batches, and now and then one large enough to be learned under the lock. */
    private static String rows(long seed) {
        Random random = new Random(seed);
        int draw = random.nextInt(100);
        int count = draw < 75 ? 1 : draw < 99 ? 2 + random.nextInt(40) : 1200;
        StringBuilder csv = new StringBuilder("a,b,kind,y\n");
        for (int i = 0; i < count; i++) {
            double a = random.nextDouble();
            double b = random.nextDouble();
            int kind = random.nextInt(1 + random.nextInt(30));
            double y = Math.sin(6 * a) + a * b + kind % 3 + 0.3 * random.nextGaussian();
            csv.append(a + "," + b + ",level" + kind + "," + y + "\n");
        }
        return csv.toString();
    }
}
