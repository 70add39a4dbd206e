package io.fsgd.model.transfer;

import io.fsgd.model.definition.Definition;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A whole model as one document. Its fields are null only in a faulty import, and the state of an untrained model. */
@Schema(description = "A whole model. `docs/export.md` gives the format.")
public record Export(
        @Schema(description = "Always `" + FORMAT + "`") @Nullable
        String format,

        @Nullable Integer formatVersion,
        @Nullable Definition definition,
        @Nullable Long observations,
        @Nullable Long version,
        @Schema(ref = "State") @Nullable JsonNode tables,
        @Schema(ref = "State") @Nullable JsonNode state) {
    public static final String FORMAT = "fsgd-model";
    public static final int FORMAT_VERSION = 1;
}
