package io.fsgd.store;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** For each Kafka partition, the offset of the first record that has not been dealt with. */
@Repository
public class OffsetStore {
    private final JdbcClient jdbc;

    OffsetStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public Optional<Long> next(String topicId, int partition) {
        return jdbc.sql("select next_offset from kafka_offset where topic_id = ? and partition = ?")
                .params(topicId, partition)
                .query(Long.class)
                .optional();
    }

    /** The offsets of a topic, by partition. */
    public Map<Integer, Long> all(String topicId) {
        Map<Integer, Long> offsets = new HashMap<>();
        jdbc.sql("select partition, next_offset from kafka_offset where topic_id = ?")
                .param(topicId)
                .query(row -> {
                    offsets.put(row.getInt("partition"), row.getLong("next_offset"));
                });
        return offsets;
    }

    /**
     * Moves past a record, in the caller's transaction if there is one. Of all who try this for one record, at once or
     * in turn, exactly one commits with the answer true.
     */
    public boolean movePast(String topicId, int partition, long offset) {
        int changed = jdbc.sql("""
                insert into kafka_offset (topic_id, partition, next_offset) values (?, ?, ?)
                on conflict (topic_id, partition) do update set next_offset = excluded.next_offset
                where kafka_offset.next_offset < excluded.next_offset""").params(topicId, partition, offset + 1).update();
        return changed == 1;
    }
}
