package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Applies the grammar of {@link StatePatch} to a state that nobody else holds yet. It edits in place, so that a long run
 * of small patches does not copy a large array once for each.
 */
final class PatchReader {
    private final ByteBuffer in;
    private final StateReader literals;

    PatchReader(ByteBuffer in) {
        this.in = in;
        this.literals = new StateReader(in);
    }

    State edits(State state, int depth) {
        require(depth <= StateCodec.MAX_DEPTH);
        boolean renamed = upTo(1) == 1;
        List<String> names =
                renamed ? literals.texts() : List.copyOf(state.values().keySet());
        Map<String, Object> values = new HashMap<>(state.values());
        for (int position; (position = upTo(names.size())) > 0; ) {
            String name = names.get(position - 1);
            values.put(name, edit(values.get(name), depth));
        }
        State edited = new State();
        for (String name : names) {
            edited.adopt(name, as(Object.class, values.get(name)));
        }
        return edited;
    }

    private Object edit(@Nullable Object old, int depth) {
        byte kind = in.get();
        return switch (kind) {
            case StatePatch.EDIT_NUMBERS -> numbers(as(double[].class, old));
            case StatePatch.EDIT_TEXTS -> texts(as(String[].class, old));
            case StatePatch.EDIT_CHILD -> edits(as(State.class, old), depth + 1);
            case StatePatch.EDIT_CHILDREN -> children(as(State[].class, old), depth + 1);
            default -> literals.value(kind, depth);
        };
    }

    private double[] numbers(double[] old) {
        int length = upTo(old.length + in.remaining() / Double.BYTES);
        double[] numbers = length == old.length ? old : Arrays.copyOf(old, length);
        int at = 0;
        for (int count; (count = upTo(length - at)) > 0; ) {
            at += upTo(length - at - count);
            for (; count > 0; count--) {
                numbers[at++] = in.getDouble();
            }
        }
        return numbers;
    }

    private String[] texts(String[] old) {
        List<String> texts = new ArrayList<>(Arrays.asList(old).subList(0, upTo(old.length)));
        texts.addAll(literals.texts());
        return texts.toArray(String[]::new);
    }

    private State[] children(State[] old, int depth) {
        State[] children = new State[upTo(old.length + in.remaining())];
        int at = 0;
        while (at < children.length) {
            switch (in.get()) {
                case StatePatch.KEPT -> {
                    int from = upTo(old.length);
                    int count = upTo(Math.min(old.length - from, children.length - at));
                    System.arraycopy(old, from, children, at, count);
                    at += count;
                }
                case StatePatch.EDITED -> children[at++] = edits(old[upTo(old.length - 1)], depth);
                case StatePatch.NEW -> children[at++] = literals.read(depth);
                default -> throw misfit();
            }
        }
        return children;
    }

    private int upTo(int most) {
        long value = literals.varint();
        require(value <= most);
        return (int) value;
    }

    private static <T> T as(Class<T> type, @Nullable Object value) {
        if (value == null || !type.isInstance(value)) {
            throw misfit();
        }
        return type.cast(value);
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw misfit();
        }
    }

    private static StateFormatException misfit() {
        return StateCodec.damaged("a patch does not fit it");
    }
}
