package io.fsgd.api.transfer;

import io.fsgd.api.http.Routes;
import io.fsgd.api.http.Tags;
import io.fsgd.api.http.Uploads;
import io.fsgd.api.models.ModelController;
import io.fsgd.model.catalog.ModelDescription;
import io.fsgd.model.transfer.Export;
import io.fsgd.model.transfer.Exports;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Routes.MODEL, produces = MediaType.APPLICATION_JSON_VALUE)
class TransferController {
    private final Exports exports;
    private final Uploads uploads;

    TransferController(Exports exports, Uploads uploads) {
        this.exports = exports;
        this.uploads = uploads;
    }

    @Operation(tags = Tags.TRANSFER, summary = "Get the whole model as one document")
    @GetMapping("/export")
    Export exportModel(@PathVariable String name) {
        return exports.export(name);
    }

    @Operation(
            tags = Tags.TRANSFER,
            summary = "Create a model from an exported document",
            description = "The new model predicts and goes on learning bit for bit as the original.")
    @RequestBody(required = true, content = @Content(schema = @Schema(implementation = Export.class)))
    @PostMapping("/import")
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<ModelDescription> importModel(@PathVariable String name, HttpServletRequest request)
            throws IOException {
        return ModelController.created(uploads.read(request, upload -> exports.importAs(name, upload.body())));
    }
}
