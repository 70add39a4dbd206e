package io.fsgd.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Locks, reads and writes the state of models, each in one statement. */
@Repository
public class StateStore {
    /** Two versions of a page this size, with their headers, fit in one 8 KB block. */
    private static final int PAGE_BYTES = 4000;

    private final JdbcClient jdbc;

    StateStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** A model as one commit left it. Its state is empty until it has learned something. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Stored(Head head, String definition, byte[] state) {}

    /** A model that has moved on from the head that was asked about. */
    public record Change(long id, boolean deleted) {}

    /** Locks a model until the end of the transaction. Readers, and rows that refer to it, are not held up. */
    public Optional<Head> lock(String name) {
        return jdbc.sql("""
                        select id, version, observations, stamp, snapshot_clock
                        from model where name = ? for no key update""").param(name).query((row, number) -> head(row)).optional();
    }

    public Optional<Stored> load(String name) {
        return jdbc.sql("""
                        select id, version, observations, stamp, snapshot_clock, definition,
                               (select coalesce(string_agg(bytes, '' order by page), '')
                                from state_page where model_id = model.id) as state
                        from model where name = ?""")
                .param(name)
                .query((row, number) -> new Stored(head(row), row.getString("definition"), row.getBytes("state")))
                .optional();
    }

    /**
     * Writes a locked model's new head, and the pages of its state that changed.
     *
     * @param definition null to keep the stored one
     * @param before the stored state, or an empty one to have every page written
     */
    public void save(Head head, @Nullable String definition, byte[] before, byte[] after) {
        int pages = (after.length + PAGE_BYTES - 1) / PAGE_BYTES;
        int[] changed = IntStream.range(0, pages)
                .filter(page -> !Arrays.equals(
                        before,
                        start(before, page),
                        start(before, page + 1),
                        after,
                        start(after, page),
                        start(after, page + 1)))
                .toArray();
        byte[][] contents = Arrays.stream(changed)
                .mapToObj(page -> Arrays.copyOfRange(after, start(after, page), start(after, page + 1)))
                .toArray(byte[][]::new);
        jdbc.sql("""
                        with written as (
                            insert into state_page (model_id, page, bytes)
                            select ?, * from unnest(?::integer[], ?::bytea[])
                            on conflict (model_id, page) do update set bytes = excluded.bytes
                        ), cut as (
                            delete from state_page where model_id = ? and page >= ?
                        )
                        update model
                        set version = ?, observations = ?, stamp = ?, snapshot_clock = ?, updated_at = now(),
                            definition = coalesce(?::text, definition)
                        where id = ?""")
                .params(head.id(), changed, contents, head.id(), pages)
                .params(head.version(), head.observations(), head.stamp(), Timestamp.from(head.snapshotClock()))
                .param(definition)
                .param(head.id())
                .update();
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

    private static int start(byte[] state, int page) {
        return Math.min(state.length, page * PAGE_BYTES);
    }

    private static Head head(ResultSet row) throws SQLException {
        return new Head(
                row.getLong("id"),
                row.getLong("version"),
                row.getLong("observations"),
                row.getLong("stamp"),
                row.getTimestamp("snapshot_clock").toInstant());
    }
}
