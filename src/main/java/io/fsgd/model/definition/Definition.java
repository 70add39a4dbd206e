package io.fsgd.model.definition;

import static io.swagger.v3.oas.annotations.media.Schema.RequiredMode.REQUIRED;

import io.fsgd.model.Names;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A model's definition as it is sent, stored and exported. {@link Blueprint} checks it. */
@Schema(description = "What a model learns, and how. Only `name` and `target` are needed.")
public record Definition(
        @Schema(requiredMode = REQUIRED, pattern = Names.PATTERN) @Nullable
        String name,

        @Schema(requiredMode = REQUIRED, description = "The column to predict") @Nullable
        String target,

        @Schema(description = "`squared` (the default), `logistic`, `poisson`, `gamma`, `huber` or `quantile`")
        @Nullable
        String loss,

        @Schema(description = "For `logistic`: the label that counts as 1, unless labels are 0/1 or true/false")
        @Nullable
        String positiveClass,

        @Schema(description = "For `quantile`: which one, between 0 and 1") @Nullable
        Double quantile,

        @Schema(description = "For `huber`: the size of residual beyond which the loss grows linearly") @Nullable
        Double delta,

        @Schema(description = "The column of row weights") @Nullable
        String weight,

        @Schema(description = "The column that is added to the prediction on the link scale") @Nullable
        String offset,

        @Schema(description = "Inferred from the first batch if there are none") @Nullable
        List<FeatureDefinition> features,

        @Schema(ref = "Interactions") @Nullable Object interactions,
        @Nullable ForgettingDefinition forgetting,
        @Schema(ref = "Learner") @Nullable Map<String, Object> learner) {

    /** One input column. */
    @Schema(name = "Feature")
    public record FeatureDefinition(
            @Schema(requiredMode = REQUIRED) @Nullable String name,

            @Schema(description = "`numeric` (the default), `categorical`, `cyclic` or `timestamp`") @Nullable
            String type,

            @Schema(description = "For `cyclic`: the length of one turn") @Nullable
            Double period,

            @Schema(description = "For `timestamp`: the time zone into which times with an offset are converted")
            @Nullable
            String zone,

            @Schema(description = "For the paper's learners: the value mapped to 0") @Nullable
            Double min,

            @Schema(description = "For the paper's learners: the value mapped to 1") @Nullable
            Double max,

            @Schema(description = "For the paper's learners: this feature's own smoothness") @Nullable
            Double s,

            @Schema(description = "For the paper's learners: this feature's own basis") @Nullable
            String basis) {}

    /** How a stream that drifts is followed. */
    @Schema(name = "Forgetting", description = "Follows a stream that drifts")
    public record ForgettingDefinition(
            @Schema(requiredMode = REQUIRED, description = "How many rows ahead predictions are used") @Nullable
            Integer horizon,

            @Schema(description = "A fixed number of rows after which a row counts half") @Nullable
            Double halfLife) {}

    public Definition with(String name, @Nullable List<FeatureDefinition> features) {
        return new Definition(
                name,
                target,
                loss,
                positiveClass,
                quantile,
                delta,
                weight,
                offset,
                features,
                interactions,
                forgetting,
                learner);
    }

    Definition withDefaults(
            String loss, List<FeatureDefinition> features, Object interactions, Map<String, Object> learner) {
        return new Definition(
                name,
                target,
                loss,
                positiveClass,
                quantile,
                delta,
                weight,
                offset,
                features,
                interactions,
                forgetting,
                learner);
    }
}
