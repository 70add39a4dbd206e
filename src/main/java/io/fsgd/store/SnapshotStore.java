package io.fsgd.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The snapshots of all models. Change them only with their model locked. */
@Repository
public class SnapshotStore {
    private static final String COLUMNS = "id, model_id, label, automatic, version, observations, created_at";

    private final JdbcClient jdbc;

    /**
     * What a snapshot holds.
     *
     * @param records a whole state and its patches; none if the model had learned nothing
     */
    public record Contents(String definition, List<byte[]> records) {}

    SnapshotStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Newest first. */
    public List<SnapshotSummary> list(long modelId) {
        return jdbc.sql("select " + COLUMNS + " from snapshot where model_id = ? order by id desc")
                .param(modelId)
                .query(SnapshotStore::summary)
                .list();
    }

    public Optional<SnapshotSummary> find(long modelId, String label) {
        return jdbc.sql("select " + COLUMNS + " from snapshot where model_id = ? and label = ?")
                .params(modelId, label)
                .query(SnapshotStore::summary)
                .optional();
    }

    public Optional<Contents> contents(long id) {
        return jdbc.sql("select definition, state, " + StateStore.recordsOf("snapshot", "model_id")
                        + " from snapshot where id = ?")
                .param(id)
                .query((row, number) -> {
                    byte[] copy = row.getBytes("state");
                    return new Contents(
                            row.getString("definition"),
                            copy != null && copy.length > 0
                                    ? List.of(copy)
                                    : StateStore.split(row.getBytes("records")));
                })
                .optional();
    }

    /** Saves a model as it stands with a copy of its state, which outlasts any damage to the model's own. */
    public SnapshotSummary saveNamed(long modelId, String label, byte[] state) {
        return jdbc.sql("""
                        insert into snapshot (model_id, label, automatic, version, observations, created_at, definition, state)
                        select id, ?, false, version, observations, clock_timestamp(), definition, ? from model where id = ?
                        returning\s""" + COLUMNS)
                .param(label)
                .param(state)
                .param(modelId)
                .query(SnapshotStore::summary)
                .single();
    }

    /** Saves a model as it stands by referring to its records, which are then kept for as long as the snapshot. */
    public void saveAutomatic(long modelId, String label) {
        jdbc.sql("""
                        insert into snapshot (model_id, label, automatic, version, observations, created_at, definition, base_version)
                        select id, ?, true, version, observations, clock_timestamp(), definition, base_version
                        from model where id = ?""").params(label, modelId).update();
    }

    /** Follow it with {@link StateStore#prune}. */
    public void delete(Collection<Long> ids) {
        jdbc.sql("delete from snapshot where id = any (?::bigint[])")
                .param(ids.stream().mapToLong(Long::longValue).toArray())
                .update();
    }

    private static SnapshotSummary summary(ResultSet row, int number) throws SQLException {
        return new SnapshotSummary(
                row.getLong("id"),
                row.getLong("model_id"),
                row.getString("label"),
                row.getBoolean("automatic"),
                row.getLong("version"),
                row.getLong("observations"),
                row.getObject("created_at", OffsetDateTime.class).toInstant());
    }
}
