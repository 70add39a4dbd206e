package io.fsgd.store.session;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Sends a trivial statement now and then in each open transaction. PostgreSQL can thus tell an instance that is learning
 * a large file, which may take minutes, from one that has frozen.
 */
final class Heartbeats implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Heartbeats.class);

    private final Map<Connection, Beat> open = new ConcurrentHashMap<>();
    private final ScheduledExecutorService clock;

    /** A beat waits while its transaction runs a statement, so each needs a thread of its own. */
    private final ExecutorService senders;

    private static final class Beat {
        final Connection connection;
        final long began = System.nanoTime();
        final AtomicBoolean underWay = new AtomicBoolean();
        private boolean stopped;

        Beat(Connection connection) {
            this.connection = connection;
        }

        synchronized void send() {
            if (stopped) {
                return;
            }
            try (Statement statement = connection.createStatement()) {
                statement.execute("select");
                underWay.set(false);
            } catch (SQLException e) {
                // If the transaction's own statement failed, its thread knows, and rolls back with the true reason.
                if (!SqlStates.TRANSACTION_FAILED.caused(e)) {
                    LOG.warn("A transaction is given up, because its heartbeat failed: {}", e.toString());
                    abandon();
                }
            }
        }

        synchronized void stop() {
            stopped = true;
        }

        /** PostgreSQL answers the commit of a failed transaction with a rollback and no error, so none may follow. */
        private void abandon() {
            try {
                connection.abort(Runnable::run);
            } catch (SQLException e) {
                LOG.debug("The connection was closed already", e);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    Heartbeats(Duration interval) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory("heartbeat-");
        threads.setDaemon(true);
        clock = Executors.newSingleThreadScheduledExecutor(threads);
        senders = Executors.newCachedThreadPool(threads);
        long nanos = interval.toNanos();
        clock.scheduleWithFixedDelay(() -> beatThoseOlderThan(nanos), nanos, nanos, TimeUnit.NANOSECONDS);
    }

    void start(Connection connection) {
        open.put(connection, new Beat(connection));
    }

    /** Returns once no beat is under way, so that none can begin a new transaction after this one has ended. */
    void stop(Connection connection) {
        Beat beat = open.remove(connection);
        if (beat != null) {
            beat.stop();
        }
    }

    @Override
    public void close() {
        clock.shutdownNow();
        senders.shutdownNow();
    }

    private void beatThoseOlderThan(long nanos) {
        for (Beat beat : open.values()) {
            if (System.nanoTime() - beat.began > nanos && beat.underWay.compareAndSet(false, true)) {
                senders.execute(beat::send);
            }
        }
    }
}
