package io.fsgd.kafka;

import io.fsgd.store.OffsetStore;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.core.KafkaAdmin;

/**
 * How far into the topic the database has come.
 *
 * <p>Offsets are kept under the topic's id and not its name. A topic that is deleted and created again counts from
 * zero, and its records would otherwise pass for ones already learned.
 */
final class Progress {
    private final OffsetStore offsets;
    private final KafkaAdmin admin;
    private final String topic;
    private volatile @Nullable String topicId;

    Progress(OffsetStore offsets, KafkaAdmin admin, String topic) {
        this.offsets = offsets;
        this.admin = admin;
        this.topic = topic;
    }

    Optional<Long> nextOffset(int partition) {
        return offsets.next(topicId(), partition);
    }

    /** Has the topic's id looked up again when it is next needed. */
    void doubtTheTopic() {
        topicId = null;
    }

    /** Whether the record is still to be dealt with. Only {@link #claim} settles that against other consumers. */
    boolean isNew(ConsumerRecord<?, ?> record) {
        if (!isBehind(record)) {
            return true;
        }
        doubtTheTopic();
        return !isBehind(record);
    }

    /** Marks the record as dealt with, and says whether this call was the first to. */
    boolean claim(ConsumerRecord<?, ?> record) {
        return offsets.movePast(topicId(), record.partition(), record.offset());
    }

    private boolean isBehind(ConsumerRecord<?, ?> record) {
        return record.offset() < nextOffset(record.partition()).orElse(0L);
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
