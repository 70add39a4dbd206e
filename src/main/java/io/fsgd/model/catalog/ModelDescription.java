package io.fsgd.model.catalog;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.fsgd.model.definition.Definition;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;

/** A model's definition, and how far it has come. */
@Schema(description = "A model's definition with its defaults filled in, and how far it has come")
public record ModelDescription(
        @JsonUnwrapped Definition definition,
        @Schema(description = "Rows learned") long observations,

        @Schema(description = "Goes up by one with each batch learned and each restore")
        long version,

        Instant createdAt,
        Instant updatedAt) {}
