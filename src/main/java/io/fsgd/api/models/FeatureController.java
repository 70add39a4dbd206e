package io.fsgd.api.models;

import io.fsgd.api.http.DocumentBodies;
import io.fsgd.api.http.Routes;
import io.fsgd.api.http.Tags;
import io.fsgd.model.Documents;
import io.fsgd.model.ModelException;
import io.fsgd.model.catalog.Features;
import io.fsgd.model.catalog.ModelDescription;
import io.fsgd.model.definition.Definition.FeatureDefinition;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Routes.MODEL + "/features/{feature}", produces = MediaType.APPLICATION_JSON_VALUE)
class FeatureController {
    private static final String IN_QUERY = "-";
    private static final String COLUMN_TEXT =
            "The feature's name, if it has a character that a path cannot, such as `/`; the path then ends in `-`";

    private final Features features;
    private final Documents documents;

    FeatureController(Features features, Documents documents) {
        this.features = features;
        this.documents = documents;
    }

    @Operation(
            tags = Tags.FEATURES,
            summary = "Add or replace a feature",
            description = "A new feature changes no prediction until rows teach it. One whose type, period or zone"
                    + " changes is learned anew. The others keep their curves. `name` may be left out of the body.")
    @RequestBody(required = true, content = @Content(schema = @Schema(ref = "FeatureChange")))
    @PutMapping
    ModelDescription putFeature(
            @PathVariable String name,
            @PathVariable String feature,
            @Parameter(description = COLUMN_TEXT) @RequestParam(required = false) @Nullable String column,
            HttpServletRequest request)
            throws IOException {
        FeatureDefinition given = documents.read(DocumentBodies.decoded(request), FeatureDefinition.class);
        return features.put(name, named(feature, column), given);
    }

    @Operation(
            tags = Tags.FEATURES,
            summary = "Drop a feature",
            description = "Its curves and the pairs that use it go, and the model is adjusted to do without them.")
    @DeleteMapping
    ModelDescription dropFeature(
            @PathVariable String name,
            @PathVariable String feature,
            @Parameter(description = COLUMN_TEXT) @RequestParam(required = false) @Nullable String column) {
        return features.drop(name, named(feature, column));
    }

    private static String named(String inPath, @Nullable String inQuery) {
        if (inQuery != null && !inPath.equals(IN_QUERY)) {
            throw new ModelException(
                    ModelException.Kind.MALFORMED,
                    "The feature is named both in the path and in 'column'. With 'column', end the path in /features/-.");
        }
        return inQuery == null ? inPath : inQuery;
    }
}
