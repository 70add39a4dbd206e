package io.fsgd.api.transfer;

import io.fsgd.api.http.DocumentBodies;
import io.fsgd.api.http.Routes;
import io.fsgd.api.http.Tags;
import io.fsgd.api.http.Uploads;
import io.fsgd.api.models.ModelController;
import io.fsgd.api.security.Scope;
import io.fsgd.model.catalog.ModelDescription;
import io.fsgd.model.transfer.Download;
import io.fsgd.model.transfer.Export;
import io.fsgd.model.transfer.Exports;
import io.fsgd.model.transfer.Imports;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Routes.MODEL)
class TransferController {
    private final Exports exports;
    private final Imports imports;
    private final Uploads uploads;

    TransferController(Exports exports, Imports imports, Uploads uploads) {
        this.exports = exports;
        this.imports = imports;
        this.uploads = uploads;
    }

    @Operation(tags = Tags.TRANSFER, summary = "Get the whole model as one document")
    @ApiResponse(
            responseCode = "200",
            description = "The document",
            content = @Content(mediaType = "application/json", schema = @Schema(implementation = Export.class)))
    @GetMapping("/export")
    void exportModel(
            @PathVariable String name,
            @Parameter(description = "`false` leaves out the training rows that the learner keeps")
                    @RequestParam(defaultValue = "true")
                    boolean sample,
            HttpServletResponse response)
            throws IOException {
        if (sample) {
            Scope.ofCaller().requireWrite(name, "An export holds training rows unless it has 'sample=false', so it");
        }
        try (Download document = exports.export(name, sample)) {
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            response.setContentLengthLong(document.size());
            document.sendTo(response.getOutputStream());
        }
    }

    @Operation(
            tags = Tags.TRANSFER,
            summary = "Create a model from an exported document",
            description = "The new model predicts bit for bit as the original. If the document has the sample of"
                    + " training rows, it also goes on learning so. The body may be compressed with gzip.")
    @RequestBody(required = true, content = @Content(schema = @Schema(implementation = Export.class)))
    @PostMapping(path = "/import", produces = MediaType.APPLICATION_JSON_VALUE)
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<ModelDescription> importModel(@PathVariable String name, HttpServletRequest request)
            throws IOException {
        imports.checkName(name);
        return ModelController.created(
                uploads.readAnySize(request, upload -> imports.importAs(name, DocumentBodies.decoded(upload))));
    }
}
