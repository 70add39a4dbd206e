package io.fsgd.model.training;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answer to a batch, given once the batch is durable. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "The answer to a batch, given once the batch is durable")
public record Receipt(
        @Schema(description = "Rows learned") int accepted,
        @Schema(description = "Rows not learned") int skipped,

        @Schema(description = "Rows that the model has learned in all")
        long observations,

        @Schema(description = "The model's version after this batch")
        long version,

        List<String> warnings,

        @Schema(description = "For labels: ids that were never remembered") @Nullable
        List<String> unknown,

        @Schema(description = "For labels: ids whose rows have expired") @Nullable
        List<String> expired,

        @Schema(description = "For labels: ids that had their label already") @Nullable
        List<String> repeated) {}
