package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * A state as plain JSON from which every number comes back exactly.
 *
 * <p>JSON has no words for numbers that are not finite, and strings in their place could be taken for texts. So NaN,
 * which marks a missing value, is {@code null}, and the infinities are {@code ±1E+999}, which parsers round to them.
 */
public final class StateJson {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final BigDecimal INFINITY = new BigDecimal("1E+999");

    private StateJson() {}

    public static JsonNode toJson(State state) {
        return node(state);
    }

    /** Throws {@link StateFormatException}, naming the place, for JSON that no state gives. */
    public static State fromJson(JsonNode json) {
        return state(json, "state", 0);
    }

    private static JsonNode node(Object value) {
        if (value instanceof State state) {
            ObjectNode object = JSON.objectNode();
            state.values().forEach((name, child) -> object.set(name, node(child)));
            return object;
        }
        if (value instanceof double[] numbers) {
            ArrayNode array = JSON.arrayNode(numbers.length);
            for (double number : numbers) {
                array.add(numberNode(number));
            }
            return array;
        }
        if (value instanceof Object[] items) {
            ArrayNode array = JSON.arrayNode(items.length);
            for (Object item : items) {
                array.add(node(item));
            }
            return array;
        }
        if (value instanceof String text) {
            return JSON.stringNode(text);
        }
        return value instanceof Long whole ? JSON.numberNode(whole) : numberNode((Double) value);
    }

    private static JsonNode numberNode(double number) {
        if (Double.isInfinite(number)) {
            return JSON.numberNode(number > 0 ? INFINITY : INFINITY.negate());
        }
        return Double.isNaN(number) ? JSON.nullNode() : JSON.numberNode(number);
    }

    private static State state(JsonNode json, String path, int depth) {
        if (!json.isObject()) {
            throw unexpected(path, "an object");
        }
        if (depth > StateCodec.MAX_DEPTH) {
            throw new StateFormatException("'" + path + "' is nested more than " + StateCodec.MAX_DEPTH + " deep.");
        }
        State state = new State();
        for (Map.Entry<String, JsonNode> property : json.properties()) {
            String name = property.getKey();
            JsonNode value = property.getValue();
            String place = path + "." + name;
            if (value.isObject()) {
                state.put(name, state(value, place, depth + 1));
            } else if (value.isArray()) {
                putArray(state, name, value, place, depth);
            } else if (value.isString()) {
                state.put(name, value.stringValue());
            } else if (value.isIntegralNumber() && value.canConvertToLong()) {
                state.put(name, value.longValue());
            } else if (isNumber(value)) {
                state.put(name, number(value));
            } else {
                throw unexpected(place, "a number, a string, a list or an object");
            }
        }
        return state;
    }

    /** The first item settles the kind of a list. */
    private static void putArray(State state, String name, JsonNode array, String path, int depth) {
        if (array.path(0).isObject()) {
            List<State> children = new ArrayList<>();
            for (JsonNode item : array) {
                children.add(state(item, path + "[" + children.size() + "]", depth + 1));
            }
            state.putChildren(name, children);
        } else if (array.path(0).isString()) {
            List<String> texts = new ArrayList<>();
            for (JsonNode item : array) {
                if (!item.isString()) {
                    throw unexpected(path + "[" + texts.size() + "]", "a string");
                }
                texts.add(item.stringValue());
            }
            state.putTexts(name, texts);
        } else {
            double[] numbers = new double[array.size()];
            for (int i = 0; i < numbers.length; i++) {
                if (!isNumber(array.path(i))) {
                    throw unexpected(path + "[" + i + "]", "a number");
                }
                numbers[i] = number(array.path(i));
            }
            state.put(name, numbers);
        }
    }

    private static boolean isNumber(JsonNode json) {
        return json.isNumber() || json.isNull();
    }

    private static double number(JsonNode json) {
        return json.isNull() ? Double.NaN : json.numberValue().doubleValue();
    }

    private static StateFormatException unexpected(String path, String expected) {
        return new StateFormatException("'" + path + "' must be " + expected + ".");
    }
}
