package io.fsgd.api.models;

import io.fsgd.api.http.DocumentBodies;
import io.fsgd.api.http.Ranges;
import io.fsgd.api.http.Routes;
import io.fsgd.api.http.Tags;
import io.fsgd.api.security.Scope;
import io.fsgd.model.Documents;
import io.fsgd.model.catalog.ModelDescription;
import io.fsgd.model.catalog.Models;
import io.fsgd.model.definition.Definition;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Routes.MODELS)
public class ModelController {
    private static final int MAX_PAGE_SIZE = 1000;

    private final Models models;
    private final Documents documents;

    record ModelList(
            List<ModelDescription> models,
            int page,
            int size,
            @Schema(description = "Models on all pages") long total) {}

    ModelController(Models models, Documents documents) {
        this.models = models;
        this.documents = documents;
    }

    @Operation(tags = Tags.MODELS, summary = "Create a model", description = "Answers 409 if the name is taken.")
    @RequestBody(required = true, content = @Content(schema = @Schema(implementation = Definition.class)))
    @PostMapping(
            path = {"", "/"},
            produces = MediaType.APPLICATION_JSON_VALUE)
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<ModelDescription> createModel(HttpServletRequest request) throws IOException {
        Definition definition = documents.read(DocumentBodies.decoded(request), Definition.class);
        Scope.ofCaller().requireWrite(String.valueOf(definition.name()), "Creating a model");
        return created(models.create(definition));
    }

    @Operation(tags = Tags.MODELS, summary = "List the models, by name")
    @GetMapping({"", "/"})
    ModelList listModels(
            @Parameter(description = "Counted from 0") @RequestParam(defaultValue = "0") int page,
            @Parameter(description = "Models on a page, up to 1000") @RequestParam(defaultValue = "100") int size) {
        Ranges.check("size", size, 1, MAX_PAGE_SIZE);
        Ranges.check("page", page, 0, Integer.MAX_VALUE / MAX_PAGE_SIZE);
        String readable = Scope.ofCaller().readableNames();
        Models.Page found = models.list(readable == null ? "" : readable, page, size);
        return new ModelList(found.models(), page, size, found.total());
    }

    @Operation(tags = Tags.MODELS, summary = "Get a model's definition, observations and version")
    @GetMapping("/{name}")
    ModelDescription getModel(@PathVariable String name) {
        return models.describe(name);
    }

    @Operation(tags = Tags.CLEANUP, summary = "Delete a model with its snapshots")
    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteModel(@PathVariable String name) {
        models.delete(name);
    }

    public static ResponseEntity<ModelDescription> created(ModelDescription model) {
        return ResponseEntity.created(URI.create(Routes.prefix() + Routes.MODELS + "/"
                        + model.definition().name()))
                .body(model);
    }
}
