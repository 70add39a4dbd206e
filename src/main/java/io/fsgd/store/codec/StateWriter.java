package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.nio.ByteBuffer;
import java.util.Map;

/** Writes the grammar of {@link StateCodec} into a buffer that has room for it. */
final class StateWriter {
    private final ByteBuffer out;
    private final boolean packs;

    StateWriter(ByteBuffer out, boolean packs) {
        this.out = out;
        this.packs = packs;
    }

    static long size(Object value) {
        if (value instanceof State state) {
            long size = varintSize(state.values().size());
            for (Map.Entry<String, Object> entry : state.values().entrySet()) {
                size += size(entry.getKey()) + 1 + size(entry.getValue());
            }
            return size;
        }
        if (value instanceof String text) {
            long size = varintSize(text.length());
            for (int i = 0; i < text.length(); i++) {
                size += varintSize(text.charAt(i));
            }
            return size;
        }
        if (value instanceof double[] numbers) {
            return varintSize(numbers.length) + (long) numbers.length * Double.BYTES;
        }
        if (value instanceof Object[] items) {
            long size = varintSize(items.length);
            for (Object item : items) {
                size += size(item);
            }
            return size;
        }
        return Long.BYTES;
    }

    void write(State state) {
        varint(state.values().size());
        state.values().forEach((name, value) -> {
            text(name);
            value(value);
        });
    }

    void value(Object value) {
        if (value instanceof Long whole) {
            out.put(StateCodec.WHOLE).putLong(whole);
        } else if (value instanceof Double number) {
            out.put(StateCodec.NUMBER).putDouble(number);
        } else if (value instanceof String text) {
            out.put(StateCodec.TEXT);
            text(text);
        } else if (value instanceof double[] numbers) {
            numbers(numbers);
        } else if (value instanceof String[] texts) {
            out.put(StateCodec.TEXTS);
            varint(texts.length);
            for (String text : texts) {
                text(text);
            }
        } else if (value instanceof State[] children) {
            out.put(StateCodec.CHILDREN);
            varint(children.length);
            for (State child : children) {
                write(child);
            }
        } else {
            out.put(StateCodec.CHILD);
            write((State) value);
        }
    }

    private void numbers(double[] numbers) {
        int kind = out.position();
        out.put(StateCodec.NUMBERS);
        varint(numbers.length);
        int start = out.position();
        if (packs && Decimals.write(numbers, out)) {
            out.put(kind, StateCodec.DECIMALS);
        } else {
            out.position(start).asDoubleBuffer().put(numbers);
            out.position(start + numbers.length * Double.BYTES);
        }
    }

    void text(String text) {
        varint(text.length());
        for (int i = 0; i < text.length(); i++) {
            varint(text.charAt(i));
        }
    }

    void varint(int value) {
        int rest = value;
        for (; rest >= 0x80; rest >>>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest);
    }

    private static int varintSize(int value) {
        return (Integer.SIZE - Integer.numberOfLeadingZeros(value | 1) + 6) / 7;
    }
}
