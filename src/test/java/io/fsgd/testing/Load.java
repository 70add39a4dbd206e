package io.fsgd.testing;

import static io.fsgd.testing.Patience.eventually;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Clients that post numbered batches, each with an idempotency key, until they are stopped or cut off. */
public final class Load {
    public static final int BATCH_ROWS = 5;

    private static final int MOST_BATCHES = 100_000;

    private final AtomicInteger sent = new AtomicInteger();
    private final List<AtomicInteger> acknowledged;
    private final List<CompletableFuture<Void>> clients;
    private volatile boolean stopped;

    /** Starts one client for each of the given ways to a model. */
    public Load(Probe... ways) {
        acknowledged = IntStream.range(0, ways.length)
                .mapToObj(i -> new AtomicInteger())
                .toList();
        clients = IntStream.range(0, ways.length)
                .mapToObj(i -> CompletableFuture.runAsync(
                        () -> post(ways[i], acknowledged.get(i)), task -> new Thread(task).start()))
                .toList();
    }

    /** Waits until every client has had this many answers. */
    public void awaitAnswers(int each) {
        eventually()
                .until(() -> acknowledged.stream().allMatch(count -> count.get() >= each)
                        || clients.stream().anyMatch(CompletableFuture::isDone));
    }

    /** Fails if any client had an answer other than 200. */
    public void stop() {
        stopped = true;
        clients.forEach(CompletableFuture::join);
    }

    public int rowsSent() {
        return sent.get() * BATCH_ROWS;
    }

    public int rowsAcknowledged() {
        return acknowledged.stream().mapToInt(AtomicInteger::get).sum() * BATCH_ROWS;
    }

    /** Sends every batch again, whether or not it was acknowledged. */
    public void retryAll(Probe probe) {
        for (int from = 0; from < rowsSent(); from += BATCH_ROWS) {
            probe.learnOnce(from, from + BATCH_ROWS).expect(200);
        }
    }

    private void post(Probe probe, AtomicInteger answers) {
        try {
            while (!stopped && sent.get() < MOST_BATCHES) {
                int from = sent.getAndIncrement() * BATCH_ROWS;
                probe.learnOnce(from, from + BATCH_ROWS).expect(200);
                answers.incrementAndGet();
            }
        } catch (UncheckedIOException e) {
            // The service was killed, and this client's last batch may or may not have been learned.
        }
    }
}
