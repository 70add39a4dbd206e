package io.fsgd.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.fsgd.learn.Component;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.model.LimitSettings;
import io.fsgd.model.ModelException;
import io.fsgd.model.ModelView;
import io.fsgd.model.Names;
import io.fsgd.model.PredictOptions;
import io.fsgd.model.Predictions;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(ModelController.MODEL)
class InspectionController {
    static final String SNAPSHOT_TEXT = "The label of a snapshot to ask in place of the model";

    private final Predictions predictions;
    private final int maxPoints;

    record ComponentList(
            @Schema(description = "On the link scale, like every `y`")
            double intercept,

            @Schema(description = "Most important first") List<Component> components,
            long version) {}

    record ModelMetrics(
            long observations, long version, @JsonUnwrapped Metrics metrics) {}

    InspectionController(Predictions predictions, LimitSettings limits) {
        this.predictions = predictions;
        this.maxPoints = limits.curvePoints();
    }

    @Operation(
            tags = Tags.INSPECTION,
            summary = "Get the curve of each term",
            description = "Curves are in the feature's own units along `x`, and centred over the data seen."
                    + " A pair is a grid: `y[i * x2.length + j]` belongs to `x[i]` and `x2[j]`.")
    @GetMapping("/components")
    ComponentList getComponents(
            @PathVariable String name,
            @Parameter(description = "Every term if none is named") @RequestParam(required = false) @Nullable
                    String term,
            @Parameter(description = "Points on a curve") @RequestParam(defaultValue = "100") int points,
            @Parameter(description = SNAPSHOT_TEXT)
                    @RequestParam(name = PredictOptions.SNAPSHOT, required = false)
                    @Nullable
                    String snapshot) {
        Ranges.check("points", points, 2, maxPoints);
        ModelView model = predictions.view(name, snapshot);
        Predictor predictor = model.predictor();
        if (term != null && !predictor.terms().contains(term)) {
            throw new ModelException(
                    ModelException.Kind.NOT_FOUND,
                    "Model '" + name + "' has no term " + Names.quote(term) + "; its terms are "
                            + String.join(", ", predictor.terms()) + ".");
        }
        return new ComponentList(predictor.intercept(), predictor.components(term, points), model.version());
    }

    @Operation(
            tags = Tags.INSPECTION,
            summary = "Get the loss on rows before they were learned",
            description = "`loss` is the model's and `baseline` a constant predictor's, both in `measure`:"
                    + " over all rows, over recent ones, and along the stream.")
    @GetMapping("/metrics")
    ModelMetrics getMetrics(
            @PathVariable String name,
            @Parameter(description = SNAPSHOT_TEXT)
                    @RequestParam(name = PredictOptions.SNAPSHOT, required = false)
                    @Nullable
                    String snapshot) {
        ModelView model = predictions.view(name, snapshot);
        return new ModelMetrics(model.observations(), model.version(), model.metrics());
    }
}
