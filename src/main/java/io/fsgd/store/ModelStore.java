package io.fsgd.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The list of models. Once created, a model's row changes only through {@link StateStore} and {@link PatchQueue}. */
@Repository
public class ModelStore {
    private static final String COLUMNS = Head.COLUMNS + ", name, definition, created_at, updated_at";

    private final JdbcClient jdbc;

    /** A model without its state. The definition is JSON. */
    public record Entry(Head head, String name, String definition, Instant createdAt, Instant updatedAt) {}

    ModelStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Adds a model, unless its name is taken. */
    public Optional<Entry> insert(String name, String definition, long version, long observations) {
        return jdbc.sql("""
                        insert into model (name, definition, version, base_version, observations, stamp,
                                           snapshot_clock, created_at, updated_at)
                        values (?, ?, ?, ?, ?, ?, ?, now(), now())
                        on conflict (name) do nothing returning\s""" + COLUMNS)
                .params(name, definition, version, version, observations, Head.newStamp())
                .param(OffsetDateTime.now(ZoneOffset.UTC))
                .query(ModelStore::entry)
                .optional();
    }

    public Optional<Entry> find(String name) {
        return jdbc.sql("select " + COLUMNS + " from model where name = ?")
                .param(name)
                .query(ModelStore::entry)
                .optional();
    }

    /** The models whose names hold a match of a regular expression, by name. */
    public List<Entry> list(String pattern, long skip, int most) {
        return jdbc.sql("select " + COLUMNS + " from model where name ~ ? order by name limit ? offset ?")
                .params(pattern, most, skip)
                .query(ModelStore::entry)
                .list();
    }

    public long count(String pattern) {
        return jdbc.sql("select count(*) from model where name ~ ?")
                .param(pattern)
                .query(Long.class)
                .single();
    }

    public long count() {
        return jdbc.sql("select count(*) from model").query(Long.class).single();
    }

    /** Deletes a model with all that belongs to it. */
    public void delete(long id) {
        jdbc.sql("delete from model where id = ?").param(id).update();
    }

    private static Entry entry(ResultSet row, int number) throws SQLException {
        return new Entry(
                Head.of(row),
                row.getString("name"),
                row.getString("definition"),
                row.getObject("created_at", OffsetDateTime.class).toInstant(),
                row.getObject("updated_at", OffsetDateTime.class).toInstant());
    }
}
