package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads the grammar of {@link StateCodec}, trusting no size beyond the bytes that remain. */
final class StateReader {
    private final ByteBuffer in;

    StateReader(ByteBuffer in) {
        this.in = in;
    }

    State read(int depth) {
        if (depth > StateCodec.MAX_DEPTH) {
            throw StateCodec.damaged("it is nested too deeply");
        }
        State state = new State();
        for (int left = size(1); left > 0; left--) {
            String name = text();
            state.adopt(name, value(in.get(), depth));
        }
        return state;
    }

    Object value(byte kind, int depth) {
        return switch (kind) {
            case StateCodec.WHOLE -> Long.valueOf(in.getLong());
            case StateCodec.NUMBER -> Double.valueOf(in.getDouble());
            case StateCodec.TEXT -> text();
            case StateCodec.NUMBERS -> numbers();
            case StateCodec.DECIMALS -> Decimals.read(in, size(1));
            case StateCodec.TEXTS -> texts().toArray(String[]::new);
            case StateCodec.CHILD -> read(depth + 1);
            case StateCodec.CHILDREN -> list(() -> read(depth + 1)).toArray(State[]::new);
            default -> throw StateCodec.damaged("it holds a value of unknown kind " + kind);
        };
    }

    List<String> texts() {
        return list(this::text);
    }

    private double[] numbers() {
        double[] numbers = new double[size(Double.BYTES)];
        in.asDoubleBuffer().get(numbers);
        in.position(in.position() + numbers.length * Double.BYTES);
        return numbers;
    }

    private <T> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        for (int left = size(1); left > 0; left--) {
            items.add(item.get());
        }
        return items;
    }

    private String text() {
        char[] chars = new char[size(1)];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = (char) varint();
        }
        return new String(chars);
    }

    private int size(int leastBytesPerItem) {
        long size = varint();
        if (size > in.remaining() / leastBytesPerItem) {
            throw StateCodec.damaged("it ends too early");
        }
        return (int) size;
    }

    long varint() {
        long value = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += 7) {
            byte next = in.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw StateCodec.damaged("it holds a size that is too large");
    }
}
