package io.fsgd.model.transfer;

import io.fsgd.learn.Learner;
import io.fsgd.learn.State;
import io.fsgd.store.codec.StateJson;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** Writes the document that {@link Export} describes. The Spark job shares it, so it must do without Spring. */
public final class ExportWriter {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private ExportWriter() {}

    /**
     * Writes a model, and closes the stream.
     *
     * @param definition as JSON
     * @param learner null if nothing has been learned
     * @param withSample whether the state keeps the learner's sample of training rows
     */
    public static void write(
            String definition,
            long observations,
            long version,
            @Nullable Learner learner,
            boolean withSample,
            OutputStream out) {
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartObject();
            json.writeStringProperty("format", Export.FORMAT);
            json.writeNumberProperty("formatVersion", Export.FORMAT_VERSION);
            json.writeName("definition");
            json.writeTree(JSON.readTree(definition));
            json.writeNumberProperty("observations", observations);
            json.writeNumberProperty("version", version);
            if (learner != null) {
                write(Export.TABLES, learner.predictor().tables(), json);
                write(Export.STATE, withSample ? learner.state() : learner.stateWithoutRows(), json);
            }
            json.writeEndObject();
        }
    }

    private static void write(String field, @Nullable State state, JsonGenerator json) {
        if (state != null) {
            json.writeName(field);
            StateJson.write(state, json);
        }
    }
}
