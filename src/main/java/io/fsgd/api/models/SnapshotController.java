package io.fsgd.api.models;

import static io.swagger.v3.oas.annotations.media.Schema.RequiredMode.REQUIRED;

import io.fsgd.api.http.DocumentBodies;
import io.fsgd.api.http.Routes;
import io.fsgd.api.http.Tags;
import io.fsgd.model.Documents;
import io.fsgd.model.Names;
import io.fsgd.model.catalog.ModelDescription;
import io.fsgd.model.catalog.Snapshot;
import io.fsgd.model.catalog.Snapshots;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Routes.MODEL + "/snapshots", produces = MediaType.APPLICATION_JSON_VALUE)
class SnapshotController {
    private final Snapshots snapshots;
    private final Documents documents;

    record NewSnapshot(
            @Schema(requiredMode = REQUIRED, pattern = Names.PATTERN) @Nullable
            String label) {}

    record SnapshotList(
            @Schema(description = "Newest first") List<Snapshot> snapshots) {}

    SnapshotController(Snapshots snapshots, Documents documents) {
        this.snapshots = snapshots;
        this.documents = documents;
    }

    @Operation(tags = Tags.SNAPSHOTS, summary = "List the snapshots, the service's own included")
    @GetMapping
    SnapshotList listSnapshots(@PathVariable String name) {
        return new SnapshotList(snapshots.list(name));
    }

    @Operation(tags = Tags.SNAPSHOTS, summary = "Save the model's state under a label")
    @RequestBody(required = true, content = @Content(schema = @Schema(implementation = NewSnapshot.class)))
    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Snapshot takeSnapshot(@PathVariable String name, HttpServletRequest request) throws IOException {
        return snapshots.take(
                name,
                documents
                        .read(DocumentBodies.decoded(request), NewSnapshot.class)
                        .label());
    }

    @Operation(
            tags = Tags.SNAPSHOTS,
            summary = "Roll the model back to a snapshot",
            description = "`version` still goes up, and the state that is replaced becomes an automatic snapshot.")
    @PostMapping("/{label}/restore")
    ModelDescription restoreSnapshot(@PathVariable String name, @PathVariable String label) {
        return snapshots.restore(name, label);
    }

    @Operation(tags = Tags.SNAPSHOTS, summary = "Delete a snapshot")
    @DeleteMapping(path = "/{label}", produces = MediaType.ALL_VALUE)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteSnapshot(@PathVariable String name, @PathVariable String label) {
        snapshots.delete(name, label);
    }
}
