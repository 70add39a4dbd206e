package io.fsgd.api.predictions;

import io.fsgd.learn.Prediction;
import io.fsgd.model.prediction.Answer;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;

/** Writes predictions as JSON, a row at a time. */
final class PredictionJson {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    private PredictionJson() {}

    static void writeRow(Answer answer, HttpServletResponse response) throws IOException {
        write(answer, response, json -> fields(answer, 0, json));
    }

    static void writeBatch(Answer answer, HttpServletResponse response) throws IOException {
        write(answer, response, json -> {
            json.writeArrayPropertyStart("predictions");
            for (int row = 0; row < answer.size(); row++) {
                json.writeStartObject();
                fields(answer, row, json);
                json.writeEndObject();
            }
            json.writeEndArray();
        });
    }

    /** Closes the generator only on success, because closing would complete a document that a failure cut short. */
    private static void write(Answer answer, HttpServletResponse response, Consumer<JsonGenerator> predictions)
            throws IOException {
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        try {
            JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), response.getOutputStream());
            predictions.accept(json.writeStartObject());
            json.writeNumberProperty("version", answer.model().version());
            json.writeArrayPropertyStart("warnings");
            answer.warnings().forEach(json::writeString);
            json.writeEndArray().writeEndObject().close();
        } catch (JacksonIOException e) {
            throw e.getCause();
        }
    }

    private static void fields(Answer answer, int row, JsonGenerator json) {
        Prediction prediction = answer.predict(row);
        if (answer.options().remember() != null) {
            json.writeStringProperty("id", answer.id(row));
        }
        json.writeNumberProperty("prediction", prediction.value);
        if (answer.options().level() != null) {
            json.writeNumberProperty("lower", prediction.lower);
            json.writeNumberProperty("upper", prediction.upper);
        }
        if (answer.options().explain()) {
            List<String> terms = answer.model().predictor().terms();
            json.writeNumberProperty("intercept", answer.model().predictor().intercept());
            json.writeObjectPropertyStart("contributions");
            for (int term = 0; term < terms.size(); term++) {
                json.writeNumberProperty(terms.get(term), prediction.contributions[term]);
            }
            json.writeEndObject();
        }
    }
}
