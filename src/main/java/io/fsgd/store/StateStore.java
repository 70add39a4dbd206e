package io.fsgd.store;

import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Locks, reads and writes the state of models, each in one statement. */
@Repository
public class StateStore {
    private final JdbcClient jdbc;

    StateStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /**
     * A model as one commit left it.
     *
     * @param records a whole state and its patches; none until the model has learned something
     */
    public record Stored(Head head, String definition, List<byte[]> records) {}

    /** A model that has moved on from the head that was asked about. */
    public record Change(long id, boolean deleted) {}

    /** Locks a model until the end of the transaction. Readers, and rows that refer to it, are not held up. */
    public Optional<Head> lock(String name) {
        return head(name, " for no key update");
    }

    public Optional<Head> head(String name) {
        return head(name, "");
    }

    public Optional<Stored> load(String name) {
        return jdbc.sql("select " + Head.COLUMNS + ", definition, " + recordsOf("model", "id")
                        + " from model where name = ?")
                .param(name)
                .query((row, number) ->
                        new Stored(Head.of(row), row.getString("definition"), split(row.getBytes("records"))))
                .optional();
    }

    /**
     * Writes a locked model's new head and the record that leads to it.
     *
     * @param definition null to keep the stored one
     * @param record a whole state or a patch, as the head says; null for a model that has learned nothing
     */
    public void save(Head head, @Nullable String definition, byte @Nullable [] record) {
        jdbc.sql("""
                        with written as (
                            insert into state_record (model_id, version, bytes)
                            select * from (values (?::bigint, ?::bigint, ?::bytea)) as given (id, version, bytes)
                            where bytes is not null
                        )
                        update model
                        set version = ?, observations = ?, stamp = ?, snapshot_clock = ?, base_version = ?,
                            updated_at = now(), definition = coalesce(?::text, definition)
                        where id = ?""")
                .params(head.id(), head.version())
                .param(record)
                .params(head.version(), head.observations(), head.stamp())
                .params(head.snapshotClock().atOffset(ZoneOffset.UTC), head.baseVersion())
                .param(definition)
                .param(head.id())
                .update();
    }

    /** Deletes the records that neither the model nor one of its snapshots needs. Call it with the model locked. */
    public void prune(long modelId) {
        jdbc.sql("""
                        with shared as materialized (
                            select base_version, version from snapshot where model_id = ? and state is null
                        )
                        delete from state_record
                        where model_id = ? and version < (select base_version from model where id = ?)
                          and not exists (
                              select from shared where state_record.version between base_version and shared.version)""").params(modelId, modelId, modelId).update();
    }

    /** Those of the given models that have since been changed or deleted. */
    public List<Change> changedSince(Collection<Head> heads) {
        return jdbc.sql("""
                        select known.id, model.id is null
                        from unnest(?::bigint[], ?::bigint[]) as known (id, stamp) left join model using (id)
                        where model.stamp is distinct from known.stamp""")
                .param(heads.stream().mapToLong(Head::id).toArray())
                .param(heads.stream().mapToLong(Head::stamp).toArray())
                .query((row, number) -> new Change(row.getLong(1), row.getBoolean(2)))
                .list();
    }

    /** A column named {@code records}: those from a row's base version to its version, each after its length. */
    static String recordsOf(String table, String modelId) {
        return """
                (select string_agg(int4send(length(bytes)) || bytes, '' order by part.version) from state_record as part
                 where part.model_id = %1$s.%2$s and part.version between %1$s.base_version and %1$s.version) as records""".formatted(table, modelId);
    }

    static List<byte[]> split(byte @Nullable [] joined) {
        List<byte[]> records = new ArrayList<>();
        ByteBuffer in = ByteBuffer.wrap(joined == null ? new byte[0] : joined);
        while (in.hasRemaining()) {
            byte[] record = new byte[in.getInt()];
            in.get(record);
            records.add(record);
        }
        return records;
    }

    private Optional<Head> head(String name, String locking) {
        return jdbc.sql("select " + Head.COLUMNS + " from model where name = ?" + locking)
                .param(name)
                .query((row, number) -> Head.of(row))
                .optional();
    }
}
