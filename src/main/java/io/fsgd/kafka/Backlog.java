package io.fsgd.kafka;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * The records that wait in this instance's partitions, and how long the oldest has waited. Thread-safe.
 *
 * <p>A wait is counted from when the record was first seen at the end of its partition. Its own timestamp would not do,
 * because a producer may give it any time.
 */
final class Backlog {
    /** Bounds the memory of a long stall. Records that come later are noted once older sightings have been cleared. */
    private static final int MAX_SIGHTINGS = 1000;

    private final LongSupplier nanoTime;
    private final Map<Integer, Partition> partitions = new HashMap<>();

    /** All records before {@code end} existed at {@code nanos}. */
    private record Sighting(long end, long nanos) {}

    private static final class Partition {
        /** Oldest first, and all beyond the position. */
        final Deque<Sighting> waiting = new ArrayDeque<>();

        long position;
        long end;
    }

    Backlog(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** Notes that a consumer has dealt with all records before this offset. */
    synchronized void consumedTo(int number, long position) {
        Partition partition = partitions.computeIfAbsent(number, key -> new Partition());
        partition.position = position;
        partition.waiting.removeIf(sighting -> sighting.end() <= position);
    }

    /** Notes the offset that follows the last record of a partition. */
    synchronized void endsAt(int number, long end) {
        Partition partition = partitions.get(number);
        if (partition == null) {
            return;
        }
        partition.end = end;
        // A topic that was created again may end earlier than it did.
        partition.waiting.removeIf(sighting -> sighting.end() > end);
        long noted = partition.waiting.isEmpty()
                ? partition.position
                : partition.waiting.getLast().end();
        if (end > noted && partition.waiting.size() < MAX_SIGHTINGS) {
            partition.waiting.add(new Sighting(end, nanoTime.getAsLong()));
        }
    }

    /** Drops the partitions that are no longer read here. */
    synchronized void keepOnly(Collection<Integer> numbers) {
        partitions.keySet().retainAll(numbers);
    }

    synchronized long records() {
        return partitions.values().stream()
                .mapToLong(partition -> Math.max(0, partition.end - partition.position))
                .sum();
    }

    synchronized Duration longestWait() {
        long now = nanoTime.getAsLong();
        return Duration.ofNanos(partitions.values().stream()
                .filter(partition -> !partition.waiting.isEmpty())
                .mapToLong(partition -> now - partition.waiting.getFirst().nanos())
                .max()
                .orElse(0));
    }
}
