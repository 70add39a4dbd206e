package io.fsgd.api.contract;

import io.fsgd.api.files.Sample;
import io.fsgd.api.http.Csv;
import io.fsgd.model.PredictOptions;
import io.fsgd.model.transfer.Export;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.parameters.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** The examples of the contract, which tell one story from creating a model to deleting it. */
final class ContractExamples {
    private static final String MODEL = "example";
    private static final String LABEL = "before-winter";
    private static final int ROWS = 40;

    private ContractExamples() {}

    static void addTo(Operation operation, String route) {
        parameter(operation, "name", route.equals("importModel") ? MODEL + "-copy" : MODEL);
        parameter(operation, "label", LABEL);
        Map<String, Object> definition = object("name", MODEL, "target", Sample.TARGET);
        switch (route) {
            case "createModel" -> document(operation, definition);
            case "addObservations", "evaluate", "previewFile" -> rows(operation, Sample.rows(ROWS));
            case "predictRow" -> {
                parameter(
                        operation,
                        "features",
                        object("temperature", "21", "hour", "8", "wind", "5", "weather", "clear"));
                parameter(operation, PredictOptions.EXPLAIN, true);
            }
            case "predictBatch" -> {
                parameter(operation, PredictOptions.REMEMBER, "id");
                rows(
                        operation,
                        List.of(
                                object("id", "a", "temperature", 21, "hour", 8, "wind", 5, "weather", "clear"),
                                object("id", "b", "temperature", 12, "hour", 14, "wind", 9, "weather", "rain")));
            }
            case "addLabels" ->
                rows(operation, List.of(object("id", "a", Sample.TARGET, 380), object("id", "b", Sample.TARGET, 170)));
            case "putFeature" -> {
                parameter(operation, "feature", "holiday");
                document(operation, object("type", "categorical"));
            }
            case "dropFeature" -> parameter(operation, "feature", "holiday");
            case "takeSnapshot" -> document(operation, object("label", LABEL));
            case "importModel" -> {
                Map<String, Object> export = object("format", Export.FORMAT, "formatVersion", Export.FORMAT_VERSION);
                export.putAll(object("definition", definition, "observations", 0, "version", 0));
                document(operation, export);
            }
            default -> {}
        }
    }

    private static void parameter(Operation operation, String name, Object example) {
        Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of()).stream()
                .filter(parameter -> parameter.getName().equals(name))
                .forEach(parameter -> parameter.setExample(example));
    }

    private static void document(Operation operation, Object example) {
        body(operation.getRequestBody().getContent(), Contract.JSON, example);
    }

    private static void rows(Operation operation, List<Map<String, Object>> rows) {
        Content content = operation.getRequestBody().getContent();
        body(content, Contract.JSON, rows);
        body(content, Csv.TYPE_VALUE, Sample.csv(rows));
        body(
                content,
                ContractRows.NDJSON,
                rows.stream().map(JsonMapper.shared()::writeValueAsString).collect(Collectors.joining("\n")));
    }

    private static void body(Content content, String type, Object example) {
        Objects.requireNonNull(content.get(type)).setExample(example);
    }

    /** Names and values in turn, kept in order. */
    private static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return object;
    }
}
