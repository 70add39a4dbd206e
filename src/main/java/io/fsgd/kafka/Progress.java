package io.fsgd.kafka;

import io.fsgd.store.OffsetStore;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.core.KafkaAdmin;

/**
 * How far into the topic the database has come, and whether the consumers are in step with it.
 *
 * <p>Offsets are kept under the topic's id and not its name. A topic that is deleted and created again counts from
 * zero, and its records would otherwise pass for ones already learned.
 *
 * <p>A consumer is out of step if it could not read the stored offset when it was given its partition, or if that
 * offset has gone back since, as after a failover to a standby that lagged. It may then be ahead of the database, and
 * its next record would hide the gap for good. So it learns nothing until the {@link Supervisor} has restarted it.
 */
final class Progress {
    private final OffsetStore offsets;
    private final KafkaAdmin admin;
    private final String topic;
    private volatile @Nullable String topicId;

    /** The highest offset that is known to have been stored, for each partition that is being read. */
    private final Map<Partition, Long> reached = new ConcurrentHashMap<>();

    private final Set<Integer> startedBlindly = ConcurrentHashMap.newKeySet();

    private record Partition(String topicId, int number) {}

    Progress(OffsetStore offsets, KafkaAdmin admin, String topic) {
        this.offsets = offsets;
        this.admin = admin;
        this.topic = topic;
    }

    /** The stored offset of a partition that a consumer has just been given, if there is one. */
    Optional<Long> resume(int partition) {
        forget(partition);
        Partition key = new Partition(topicId(), partition);
        Optional<Long> stored = offsets.next(key.topicId(), partition);
        stored.ifPresent(offset -> reached.put(key, offset));
        return stored;
    }

    /** Stores that the records before an offset are not to be learned. */
    void startAt(int partition, long offset) {
        offsets.movePast(topicId(), partition, offset - 1);
    }

    /** Notes that a partition is being read from wherever its consumer happened to be. */
    void startedBlindly(int partition) {
        startedBlindly.add(partition);
    }

    /** For a partition that is no longer being read here. */
    void forget(int partition) {
        startedBlindly.remove(partition);
        reached.keySet().removeIf(key -> key.number() == partition);
    }

    /** For when no partition is being read here. */
    void forgetAll() {
        startedBlindly.clear();
        reached.clear();
    }

    /** Has the topic's id looked up again when it is next needed. */
    void doubtTheTopic() {
        topicId = null;
    }

    /** Whether any consumer here is out of step. It throws if the stored offsets cannot be read. */
    boolean isOutOfStep() {
        Map<Partition, Long> known = Map.copyOf(reached);
        if (known.isEmpty() && startedBlindly.isEmpty()) {
            return false;
        }
        String id = topicId();
        Map<Integer, Long> stored = offsets.all(id);
        return !startedBlindly.isEmpty()
                || known.entrySet().stream()
                        .filter(entry -> entry.getKey().topicId().equals(id))
                        .anyMatch(entry -> stored.getOrDefault(entry.getKey().number(), 0L) < entry.getValue());
    }

    /**
     * Whether the record is still to be dealt with. Only {@link #claim} settles that against other consumers.
     *
     * @throws KafkaException if its consumer is out of step
     */
    boolean isNew(ConsumerRecord<?, ?> record) {
        if (!isBehind(record)) {
            return true;
        }
        doubtTheTopic();
        return !isBehind(record);
    }

    /**
     * Marks the record as dealt with, and says whether this call was the first to. It checks the step again, because
     * the database may have failed over while the record waited for its turn. A record that is declined for that reason
     * is read again after the restart.
     */
    boolean claim(ConsumerRecord<?, ?> record) {
        return storedIfInStep(record.partition()).isPresent()
                && offsets.movePast(topicId(), record.partition(), record.offset());
    }

    /** Notes that the record's claim has been committed. */
    void committed(ConsumerRecord<?, ?> record) {
        reached.merge(new Partition(topicId(), record.partition()), record.offset() + 1, Math::max);
    }

    private boolean isBehind(ConsumerRecord<?, ?> record) {
        long stored = storedIfInStep(record.partition())
                .orElseThrow(() -> new KafkaException("The consumer is out of step with the database."));
        return record.offset() < stored;
    }

    private Optional<Long> storedIfInStep(int partition) {
        Partition key = new Partition(topicId(), partition);
        // Read before the stored one, which then can be lower only if the database has lost commits.
        long known = reached.getOrDefault(key, 0L);
        long stored = offsets.next(key.topicId(), partition).orElse(0L);
        return stored < known || startedBlindly.contains(partition) ? Optional.empty() : Optional.of(stored);
    }

    private String topicId() {
        String id = topicId;
        if (id == null) {
            id = Objects.requireNonNull(admin.describeTopics(topic).get(topic))
                    .topicId()
                    .toString();
            topicId = id;
        }
        return id;
    }
}
