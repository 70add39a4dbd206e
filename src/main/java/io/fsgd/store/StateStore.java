package io.fsgd.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Locks, reads and writes the state of models, each in one statement. */
@Repository
public class StateStore {
    /**
     * Records are read in slices of this size. PostgreSQL cannot send a row of more than a gigabyte, and as text a byte
     * takes two, so a record that it has stored might otherwise never come back.
     */
    private static final int SLICE_BYTES = 1 << 18;

    /** The records of the row that is called {@code owner}, from its base version to its version. */
    private static final String RECORDS = """
            select version, bytes, unpacked from state_record
            where model_id = owner.model_id and version between owner.base_version and owner.version""";

    /** Its kept parts, numbered below zero so that they come before its records. A named snapshot has them in its copy. */
    private static final String AND_PARTS = """
            union all select position::bigint - 2147483648, bytes, unpacked from kept_part
            where model_id = owner.model_id and owner.base_version is not null
              and added <= owner.version and (dropped is null or dropped > owner.version)""";

    private static final String RECORDS_OR_COPY = RECORDS + " union all select owner.version, owner.state, null";
    private static final String MODEL =
            "select id as model_id, definition, " + Head.COLUMNS + " from model where name = ?";
    private static final String SNAPSHOT = "select * from snapshot where id = ?";

    private final JdbcClient jdbc;
    private final JdbcTemplate batches;

    StateStore(JdbcClient jdbc, JdbcTemplate batches) {
        this.jdbc = jdbc;
        this.batches = batches;
    }

    /** What to load of a state. */
    public enum Extent {
        /** All that is needed to answer questions, which is not the kept parts. */
        TO_ANSWER,
        WHOLE;

        private String of(String records) {
            return this == WHOLE ? records + " " + AND_PARTS : records;
        }
    }

    /** A model as one commit left it. */
    public record Stored(Head head, Contents contents) {}

    /**
     * What a model or a snapshot holds.
     *
     * @param records a whole state and its patches; none if the model had learned nothing
     * @param parts its kept parts; null if they were not asked for
     */
    public record Contents(
            String definition,
            List<byte[]> records,
            @Nullable List<byte[]> parts) {}

    /** A model that has moved on from the head that was asked about. */
    public record Change(long id, boolean deleted) {}

    /** Locks a model until the end of the transaction. Readers, and rows that refer to it, are not held up. */
    public Optional<Head> lock(String name) {
        return head(name, " for no key update");
    }

    public Optional<Head> head(String name) {
        return head(name, "");
    }

    public Optional<Stored> load(String name, Extent extent) {
        return jdbc.sql(inSlices(MODEL, extent.of(RECORDS), Head.COLUMNS))
                .param(name)
                .query((ResultSet rows) -> rows.next()
                        ? Optional.of(new Stored(Head.of(rows), contents(rows, extent)))
                        : Optional.<Stored>empty());
    }

    public Optional<Contents> loadSnapshot(long id, Extent extent) {
        return jdbc.sql(inSlices(SNAPSHOT, extent.of(RECORDS_OR_COPY), "id"))
                .param(id)
                .query((ResultSet rows) ->
                        rows.next() ? Optional.of(contents(rows, extent)) : Optional.<Contents>empty());
    }

    /** The size of what {@link #load} would bring once unpacked, found without reading it; 0 if there is no such model. */
    public long bytes(String name, Extent extent) {
        return jdbc.sql(sizeOf(MODEL, extent.of(RECORDS)))
                .param(name)
                .query(Long.class)
                .single();
    }

    public long snapshotBytes(long id, Extent extent) {
        return jdbc.sql(sizeOf(SNAPSHOT, extent.of(RECORDS_OR_COPY)))
                .param(id)
                .query(Long.class)
                .single();
    }

    /**
     * Writes a locked model's new head and the record that leads to it.
     *
     * @param definition null to keep the stored one
     * @param write null for a model that has learned nothing
     */
    public void save(Head head, @Nullable String definition, SavedState.@Nullable Write write) {
        if (write == null) {
            dropParts(head, 0, Set.of());
        } else if (write.changesParts()) {
            dropParts(head, write.partCount(), write.parts().keySet());
            addParts(head, write);
        }
        jdbc.sql("""
                        with written as (
                            insert into state_record (model_id, version, unpacked, bytes)
                            select * from (values (?::bigint, ?::bigint, ?::integer, ?::bytea))
                                as given (id, version, unpacked, bytes)
                            where bytes is not null
                        )
                        update model
                        set version = ?, observations = ?, stamp = ?, snapshot_clock = ?, base_version = ?,
                            updated_at = now(), definition = coalesce(?::text, definition)
                        where id = ?""")
                .params(head.id(), head.version())
                .param(write == null ? 0 : write.size())
                .param(write == null ? null : write.bytes())
                .params(head.version(), head.observations(), head.stamp())
                .params(head.snapshotClock().atOffset(ZoneOffset.UTC), head.baseVersion())
                .param(definition)
                .param(head.id())
                .update();
    }

    /** Drops the parts past a count and those at some positions. A snapshot may still need them, so they stay until pruned. */
    private void dropParts(Head head, int count, Set<Integer> positions) {
        jdbc.sql("""
                        update kept_part set dropped = ?
                        where model_id = ? and dropped is null and (position >= ? or position = any(?::integer[]))""")
                .params(head.version(), head.id(), count)
                .param(positions.stream().mapToInt(position -> position).toArray())
                .update();
    }

    private void addParts(Head head, SavedState.Write write) {
        List<Object[]> rows = new ArrayList<>();
        write.parts()
                .forEach((position, bytes) ->
                        rows.add(new Object[] {head.id(), position, head.version(), write.partSize(position), bytes}));
        batches.batchUpdate(
                "insert into kept_part (model_id, position, added, unpacked, bytes) values (?, ?, ?, ?, ?)", rows);
    }

    /** Deletes the records and the parts that neither the model nor one of its snapshots needs. Call it with the model locked. */
    public void prune(long modelId) {
        jdbc.sql("""
                        with shared as materialized (
                            select base_version, version from snapshot where model_id = ? and state is null
                        ), parts as (
                            delete from kept_part
                            where model_id = ? and dropped is not null
                              and not exists (select from shared where shared.version >= added and shared.version < dropped)
                        )
                        delete from state_record
                        where model_id = ? and version < (select base_version from model where id = ?)
                          and not exists (
                              select from shared where state_record.version between base_version and shared.version)""").params(modelId, modelId, modelId, modelId).update();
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

    private static String sizeOf(String owner, String records) {
        return "select coalesce(sum(coalesce(unpacked, length(bytes))), 0) from (%s) as owner, lateral (%s) as part"
                .formatted(owner, records);
    }

    /**
     * A query with a row for each slice of an owner's records, or one row if it has none. Only the first row has the
     * definition. Being one statement, it sees one commit.
     */
    private static String inSlices(String owner, String records, String columns) {
        return """
                select %3$s, number, size, start, substring(bytes from start + 1 for %4$s) as slice,
                       case when row_number() over (order by number, start) = 1 then definition end as definition
                from (%1$s) as owner left join lateral (
                    select part.version as number, bytes, length(bytes) as size, start
                    from (%2$s) as part, generate_series(0, length(bytes) - 1, %4$s) as start) as slices on true
                order by number, start""".formatted(owner, records, columns, SLICE_BYTES);
    }

    /** Puts the slices together again, from the current row on. */
    private static Contents contents(ResultSet rows, Extent extent) throws SQLException {
        String definition = rows.getString("definition");
        List<byte[]> records = new ArrayList<>();
        List<byte[]> parts = new ArrayList<>();
        do {
            byte[] slice = rows.getBytes("slice");
            if (slice != null) {
                List<byte[]> into = rows.getLong("number") < 0 ? parts : records;
                int start = rows.getInt("start");
                if (start == 0) {
                    into.add(new byte[rows.getInt("size")]);
                }
                System.arraycopy(slice, 0, into.get(into.size() - 1), start, slice.length);
            }
        } while (rows.next());
        return new Contents(definition, records, extent == Extent.WHOLE ? parts : null);
    }

    private Optional<Head> head(String name, String locking) {
        return jdbc.sql("select " + Head.COLUMNS + " from model where name = ?" + locking)
                .param(name)
                .query((row, number) -> Head.of(row))
                .optional();
    }
}
