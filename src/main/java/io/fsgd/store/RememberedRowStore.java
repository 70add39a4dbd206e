package io.fsgd.store;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Rows that were predicted and wait for their labels. */
@Repository
public class RememberedRowStore {
    private final JdbcClient jdbc;

    RememberedRowStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** A row by its id; its cells are null once its label has been learned. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Remembered(String id, byte @Nullable [] cells, boolean expired) {}

    /**
     * Saves rows by id, in place of any that still wait under the same id, and returns how many it saved. An id that
     * has had its label stays taken until it expires.
     */
    public int save(long modelId, SortedMap<String, byte[]> rows, Duration lifetime) {
        return jdbc.sql("""
                        insert into remembered_row (model_id, expires_at, id, cells)
                        select ?, now() + ? * interval '1 millisecond', * from unnest(?::text[], ?::bytea[])
                        on conflict (model_id, id) do update set cells = excluded.cells, expires_at = excluded.expires_at
                        where remembered_row.cells is not null or remembered_row.expires_at <= now()""")
                .params(modelId, lifetime.toMillis())
                .param(rows.keySet().toArray(String[]::new))
                .param(rows.values().toArray(byte[][]::new))
                .update();
    }

    /** Finds rows, and locks them in the order given until the end of the transaction. */
    public List<Remembered> lock(long modelId, Collection<String> ids) {
        return jdbc.sql("""
                        select kept.id, cells, expires_at <= now()
                        from unnest(?::text[]) as asked (id), lateral (
                            select * from remembered_row where model_id = ? and id = asked.id for update) as kept""")
                .param(ids.toArray(String[]::new))
                .param(modelId)
                .query((row, number) -> new Remembered(row.getString(1), row.getBytes(2), row.getBoolean(3)))
                .list();
    }

    public void markLabelled(long modelId, Collection<String> ids) {
        // An upsert finds each row by its primary key, whatever the planner believes about the table's size.
        jdbc.sql("""
                        insert into remembered_row (model_id, expires_at, id)
                        select ?, now(), * from unnest(?::text[])
                        on conflict (model_id, id) do update set cells = null""").param(modelId).param(ids.toArray(String[]::new)).update();
    }
}
