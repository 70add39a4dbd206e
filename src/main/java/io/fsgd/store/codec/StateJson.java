package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.math.BigDecimal;
import java.util.Map;
import java.util.function.LongConsumer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.TokenBuffer;

/**
 * A state as plain JSON from which every number comes back exactly.
 *
 * <p>JSON has no words for numbers that are not finite, and strings in their place could be taken for texts. So NaN,
 * which marks a missing value, is {@code null}, and the infinities are {@code ±1E+999}, which parsers round to them.
 *
 * <p>A tree of JSON nodes takes several times the memory of its state, so use the streaming methods for a large one.
 */
public final class StateJson {
    /** How deep the JSON of a state can be nested: each child may sit in a list, and the last may hold one. */
    public static final int MAX_NESTING = 2 * (StateCodec.MAX_DEPTH + 1);

    private static final BigDecimal INFINITY = new BigDecimal("1E+999");

    private StateJson() {}

    public static JsonNode toJson(State state) {
        try (TokenBuffer tokens = TokenBuffer.forGeneration()) {
            write(state, tokens);
            return JsonMapper.shared().readTree(tokens);
        }
    }

    /** Throws {@link StateFormatException}, naming the place, for JSON that no state gives. */
    public static State fromJson(JsonNode json) {
        try (JsonParser tokens = JsonMapper.shared().treeAsTokens(json)) {
            tokens.nextToken();
            return read(tokens, "state", bytes -> {});
        }
    }

    public static void write(State state, JsonGenerator json) {
        json.writeStartObject();
        for (Map.Entry<String, Object> entry : state.values().entrySet()) {
            json.writeName(entry.getKey());
            writeValue(entry.getValue(), json);
        }
        json.writeEndObject();
    }

    /**
     * Reads the state that starts at the parser's current token, and stops on its last.
     *
     * @param name what messages call the state
     * @param allocating is told roughly how many bytes of heap each new part takes, and may throw to stop the reading
     * @throws StateFormatException naming the place, for JSON that no state gives
     */
    public static State read(JsonParser json, String name, LongConsumer allocating) {
        return new StateJsonReader(json, allocating).state(name, 0);
    }

    private static void writeValue(Object value, JsonGenerator json) {
        if (value instanceof State state) {
            write(state, json);
        } else if (value instanceof double[] numbers) {
            json.writeStartArray();
            for (double number : numbers) {
                writeNumber(number, json);
            }
            json.writeEndArray();
        } else if (value instanceof Object[] items) {
            json.writeStartArray();
            for (Object item : items) {
                writeValue(item, json);
            }
            json.writeEndArray();
        } else if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Long whole) {
            json.writeNumber(whole.longValue());
        } else {
            writeNumber((Double) value, json);
        }
    }

    private static void writeNumber(double number, JsonGenerator json) {
        if (Double.isInfinite(number)) {
            json.writeNumber(number > 0 ? INFINITY : INFINITY.negate());
        } else if (Double.isNaN(number)) {
            json.writeNull();
        } else {
            json.writeNumber(number);
        }
    }
}
