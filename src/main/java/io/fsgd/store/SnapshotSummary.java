package io.fsgd.store;

import java.time.Instant;

/** A snapshot without its state. */
public record SnapshotSummary(
        long id, long modelId, String label, boolean automatic, long version, long observations, Instant createdAt) {}
