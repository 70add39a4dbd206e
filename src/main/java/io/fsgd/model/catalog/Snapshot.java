package io.fsgd.model.catalog;

import io.fsgd.store.SnapshotSummary;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;

/** A saved state of a model. */
public record Snapshot(
        String label,

        @Schema(description = "Whether the service took it, before a batch or a restore")
        boolean automatic,

        @Schema(description = "The model's version that it holds")
        long version,

        long observations,
        Instant createdAt) {

    static Snapshot of(SnapshotSummary stored) {
        return new Snapshot(
                stored.label(), stored.automatic(), stored.version(), stored.observations(), stored.createdAt());
    }
}
