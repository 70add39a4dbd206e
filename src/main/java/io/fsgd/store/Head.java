package io.fsgd.store;

import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where a model stands.
 *
 * @param id differs between a deleted model and a new one of the same name
 * @param stamp differs between any two commits, so that a copy in memory with an equal head is current
 * @param snapshotClock runs ahead of the time as automatic snapshots are taken
 */
public record Head(long id, long version, long observations, long stamp, Instant snapshotClock) {

    /** The head after a commit. */
    public Head next(long version, long observations, Instant snapshotClock) {
        return new Head(id, version, observations, newStamp(), snapshotClock);
    }

    public boolean sameCommit(Head other) {
        return id == other.id && version == other.version && stamp == other.stamp;
    }

    static long newStamp() {
        return ThreadLocalRandom.current().nextLong();
    }
}
