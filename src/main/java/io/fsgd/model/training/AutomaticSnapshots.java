package io.fsgd.model.training;

import io.fsgd.model.RetentionSettings;
import io.fsgd.store.Head;
import io.fsgd.store.SnapshotEntity;
import io.fsgd.store.SnapshotRepository;
import io.fsgd.store.SnapshotSummary;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.springframework.stereotype.Component;

/**
 * Saves the state that a batch or a restore is about to replace, in the same transaction.
 *
 * <p>A snapshot costs the whole state and a small batch only a few pages, so small batches draw on a budget that
 * refills by one snapshot a minute. Someone working by hand gets one before every batch; a stream gets one a minute.
 */
@Component
public final class AutomaticSnapshots {
    public static final String PREFIX = "auto-";

    private static final int ALWAYS_FROM_ROWS = 1000;
    private static final Duration REFILL = Duration.ofMinutes(1);
    private static final int BUDGET = 10;
    /** Single rows leave part of the budget for a file that arrives among them. */
    private static final int SINGLE_ROW_BUDGET = 5;

    private static final int OLDER_PER_UNIT = 3;

    private final SnapshotRepository snapshots;
    private final int latest;

    AutomaticSnapshots(SnapshotRepository snapshots, RetentionSettings retention) {
        this.snapshots = snapshots;
        this.latest = retention.automaticSnapshots();
    }

    /** Takes a snapshot if one is due, and returns the model's new snapshot clock. */
    Instant beforeBatch(Head head, byte[] state, int rows) {
        Instant clock = head.snapshotClock();
        if (rows >= ALWAYS_FROM_ROWS) {
            take(head, state);
            return clock;
        }
        Instant now = Instant.now();
        Instant spent = (clock.isAfter(now) ? clock : now).plus(REFILL);
        if (state.length == 0 || spent.isAfter(now.plus(REFILL.multipliedBy(rows == 1 ? SINGLE_ROW_BUDGET : BUDGET)))) {
            return clock;
        }
        take(head, state);
        return spent;
    }

    public void take(Head head, byte[] state) {
        if (latest == 0 || state.length == 0) {
            return;
        }
        snapshots.save(new SnapshotEntity(head, PREFIX + head.version(), true, state, Instant.now()));
        List<Long> surplus = surplus(
                snapshots.findByModelIdOrderByIdDesc(head.id()).stream()
                        .filter(SnapshotSummary::automatic)
                        .toList(),
                latest);
        if (!surplus.isEmpty()) {
            snapshots.deleteAllByIdInBatch(surplus);
        }
    }

    /** The ids of all but the latest few, and the first of each of the last three hours and days that have one. */
    static List<Long> surplus(List<SnapshotSummary> newestFirst, int latest) {
        Set<Long> kept = new HashSet<>();
        newestFirst.stream().limit(latest).forEach(snapshot -> kept.add(snapshot.id()));
        for (ChronoUnit unit : List.of(ChronoUnit.HOURS, ChronoUnit.DAYS)) {
            TreeMap<Instant, Long> firsts = new TreeMap<>();
            newestFirst.forEach(snapshot -> firsts.put(snapshot.createdAt().truncatedTo(unit), snapshot.id()));
            firsts.descendingMap().values().stream().limit(OLDER_PER_UNIT).forEach(kept::add);
        }
        return newestFirst.stream()
                .map(SnapshotSummary::id)
                .filter(id -> !kept.contains(id))
                .toList();
    }
}
