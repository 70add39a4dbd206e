package io.fsgd.faults;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.ExternalPostgres;
import io.fsgd.testing.Probe;
import io.fsgd.testing.Response;
import io.fsgd.testing.ServiceProcess;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Freezes one instance while it holds a model's lock, and floods another with writes for that model. */
final class FrozenReplica {
    /** The instances need it, or the test would take much longer. */
    static final String SETTING = "--fsgd.database.idle-transaction=3s";

    private static final int WRITES = 260;

    private FrozenReplica() {}

    static void holdsUpOnlyItsOwnModelAndOnlyForAWhile(
            ExternalPostgres postgres, ServiceProcess survivor, ServiceProcess victim) throws SQLException {
        Probe model = Probe.create(survivor.http());
        Probe other = Probe.create(survivor.http());
        Probe there = model.via(victim.http());
        CompletableFuture<Response> frozenWrite;
        List<CompletableFuture<Response>> flood;
        try {
            // The victim is first in the queue for this lock, so it is frozen at a known point of its commit.
            try (Connection holder = postgres.lock(model.name())) {
                frozenWrite = send(() -> there.learn(0, 5));
                eventually().until(() -> postgres.sessionsWaitingForALock() == 1);
                victim.signal("STOP");
                flood = IntStream.range(0, WRITES)
                        .mapToObj(row -> send(() -> model.learn(row, row + 1)))
                        .toList();
                Response refused = (Response) CompletableFuture.anyOf(flood.toArray(CompletableFuture[]::new))
                        .join();
                assertThat(refused.expect(429).body()).contains("this model");
                other.learn(0, 5).expect(200);
                assertThat(postgres.sessionsWaitingForALock()).isLessThanOrEqualTo(2);
                holder.rollback();
            }
            assertThat(flood).map(write -> write.join().status()).containsOnly(200, 429);
            assertThat(postgres.sessionsWaitingForALock()).isZero();
        } finally {
            victim.signal("CONT");
        }

        frozenWrite.join().expect(503);
        there.learn(0, 5).expect(200);
        assertThat(model.observations())
                .isEqualTo(flood.stream()
                                .filter(write -> write.join().status() == 200)
                                .count()
                        + 5);
    }

    private static CompletableFuture<Response> send(Supplier<Response> request) {
        return CompletableFuture.supplyAsync(request, task -> new Thread(task).start());
    }
}
