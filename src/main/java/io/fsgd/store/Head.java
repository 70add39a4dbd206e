package io.fsgd.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where a model stands.
 *
 * @param id differs between a deleted model and a new one of the same name
 * @param stamp differs between any two commits, so that a copy in memory with an equal head is current
 * @param snapshotClock runs ahead of the time as automatic snapshots are taken
 * @param baseVersion the version at which the state was last written whole
 */
public record Head(long id, long version, long observations, long stamp, Instant snapshotClock, long baseVersion) {
    static final String COLUMNS = "id, version, observations, stamp, snapshot_clock, base_version";

    /** The head after a commit that wrote the state whole, or else a patch. */
    public Head next(long version, long observations, Instant snapshotClock, boolean whole) {
        return new Head(id, version, observations, newStamp(), snapshotClock, whole ? version : baseVersion);
    }

    public boolean sameCommit(Head other) {
        return id == other.id && version == other.version && stamp == other.stamp;
    }

    static long newStamp() {
        return ThreadLocalRandom.current().nextLong();
    }

    static Head of(ResultSet row) throws SQLException {
        return new Head(
                row.getLong("id"),
                row.getLong("version"),
                row.getLong("observations"),
                row.getLong("stamp"),
                row.getObject("snapshot_clock", OffsetDateTime.class).toInstant(),
                row.getLong("base_version"));
    }
}
