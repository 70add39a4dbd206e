package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Builds a state straight from JSON tokens, and reports the heap that it takes as it goes. */
final class StateJsonReader {
    // What the JVM takes for each kind of object, apart from the numbers and characters in it.
    private static final int STATE_BYTES = 160;
    private static final int ENTRY_BYTES = 64;
    private static final int TEXT_BYTES = 48;

    /** Numbers are gathered in blocks, because doubling one array would need three times the room for a moment. */
    private static final int BLOCK = 4096;

    private final JsonParser json;
    private final LongConsumer allocating;
    private final double[] block = new double[BLOCK];

    StateJsonReader(JsonParser json, LongConsumer allocating) {
        this.json = json;
        this.allocating = allocating;
    }

    State state(String path, int depth) {
        if (json.currentToken() != JsonToken.START_OBJECT) {
            throw unexpected(path, "an object");
        }
        if (depth > StateCodec.MAX_DEPTH) {
            throw new StateFormatException("'" + path + "' is nested more than " + StateCodec.MAX_DEPTH + " deep.");
        }
        allocating.accept(STATE_BYTES);
        State state = new State();
        for (String name; (name = json.nextName()) != null; ) {
            if (state.has(name)) {
                throw new StateFormatException("'" + path + "." + name + "' is given twice.");
            }
            allocating.accept(ENTRY_BYTES + 2L * name.length());
            put(state, name, path + "." + name, depth);
        }
        return state;
    }

    private void put(State state, String name, String path, int depth) {
        JsonToken token = json.nextToken();
        if (token == JsonToken.START_OBJECT) {
            state.put(name, state(path, depth + 1));
        } else if (token == JsonToken.START_ARRAY) {
            putList(state, name, path, depth);
        } else if (token == JsonToken.VALUE_STRING) {
            state.put(name, text());
        } else if (token == JsonToken.VALUE_NUMBER_INT && fitsALong(json.getNumberValue())) {
            state.put(name, json.getNumberValue().longValue());
        } else if (isNumber(token)) {
            state.put(name, number());
        } else {
            throw unexpected(path, "a number, a string, a list or an object");
        }
    }

    /** The first item settles the kind of a list. */
    private void putList(State state, String name, String path, int depth) {
        JsonToken first = json.nextToken();
        if (first == JsonToken.START_OBJECT) {
            List<State> children = new ArrayList<>();
            do {
                children.add(state(path + "[" + children.size() + "]", depth + 1));
            } while (json.nextToken() != JsonToken.END_ARRAY);
            state.putChildren(name, children);
        } else if (first == JsonToken.VALUE_STRING) {
            List<String> texts = new ArrayList<>();
            do {
                if (json.currentToken() != JsonToken.VALUE_STRING) {
                    throw unexpected(path + "[" + texts.size() + "]", "a string");
                }
                texts.add(text());
            } while (json.nextToken() != JsonToken.END_ARRAY);
            state.putTexts(name, texts);
        } else {
            state.put(name, numbers(path));
        }
    }

    private double[] numbers(String path) {
        List<double[]> full = new ArrayList<>();
        int filled = 0;
        for (JsonToken token = json.currentToken(); token != JsonToken.END_ARRAY; token = json.nextToken()) {
            if (!isNumber(token)) {
                throw unexpected(path + "[" + ((long) full.size() * BLOCK + filled) + "]", "a number");
            }
            block[filled++] = number();
            if (filled == BLOCK) {
                allocating.accept((long) Double.BYTES * BLOCK);
                full.add(block.clone());
                filled = 0;
            }
        }
        allocating.accept((long) Double.BYTES * filled);
        if (full.isEmpty()) {
            return Arrays.copyOf(block, filled);
        }
        double[] numbers = new double[full.size() * BLOCK + filled];
        for (int i = 0; i < full.size(); i++) {
            System.arraycopy(full.get(i), 0, numbers, i * BLOCK, BLOCK);
        }
        System.arraycopy(block, 0, numbers, full.size() * BLOCK, filled);
        return numbers;
    }

    private String text() {
        String text = json.getString();
        // The JVM keeps a string of Latin-1 characters in one byte for each.
        boolean narrow = text.chars().allMatch(character -> character <= 0xFF);
        allocating.accept(TEXT_BYTES + (narrow ? 1L : 2L) * text.length());
        return text;
    }

    private double number() {
        return json.currentToken() == JsonToken.VALUE_NULL
                ? Double.NaN
                : json.getNumberValue().doubleValue();
    }

    private static boolean fitsALong(Number whole) {
        return !(whole instanceof BigInteger big) || big.bitLength() < Long.SIZE;
    }

    private static boolean isNumber(@Nullable JsonToken token) {
        return token != null && (token.isNumeric() || token == JsonToken.VALUE_NULL);
    }

    private static StateFormatException unexpected(String path, String expected) {
        return new StateFormatException("'" + path + "' must be " + expected + ".");
    }
}
