package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * A state as the bytes that are stored.
 *
 * <pre>
 * stored = "FSGD" version:u8 state crc32c:u32    the checksum covers all that precedes it
 * state  = size (text kind:u8 value)*
 * value  = i64 | f64 | text | size f64* | size text* | state | size state*    kinds 1 to 7
 *        | size decimals                         kind 12: numbers as {@link Decimals} packs them
 * text   = size varint*                          UTF-16 code units, so that every Java string comes back unchanged
 * size   = varint                                unsigned LEB128
 * </pre>
 *
 * <p>Fixed-width numbers are little-endian, which makes an array of them a plain memory copy.
 */
public final class StateCodec {
    static final byte WHOLE = 1;
    static final byte NUMBER = 2;
    static final byte TEXT = 3;
    static final byte NUMBERS = 4;
    static final byte TEXTS = 5;
    static final byte CHILD = 6;
    static final byte CHILDREN = 7;
    static final byte DECIMALS = 12;

    /** Far deeper than any learner's state, and far from overflowing the stack. */
    static final int MAX_DEPTH = 32;

    private static final int MAGIC = 'F' | 'S' << 8 | 'G' << 16 | 'D' << 24;
    private static final byte VERSION = 1;
    private static final int HEADER_BYTES = Integer.BYTES + 1;

    private StateCodec() {}

    public static byte[] encode(State state) {
        byte[] bytes = new byte[size(state)];
        write(state, bytes, false);
        return bytes;
    }

    /** As {@link #encode}, but numbers with few decimal places take less room. {@link #decode} reads both. */
    public static byte[] pack(State state) {
        byte[] bytes = new byte[size(state) + Decimals.OVERRUN];
        return Arrays.copyOf(bytes, write(state, bytes, true));
    }

    /** The length of what {@link #encode} gives, which is close to the heap that the state takes. */
    public static int size(State state) {
        return Math.toIntExact(HEADER_BYTES + StateWriter.size(state) + Integer.BYTES);
    }

    /** Returns the length of the record. */
    private static int write(State state, byte[] bytes, boolean packs) {
        ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        new StateWriter(out.putInt(MAGIC).put(VERSION), packs).write(state);
        return out.putInt(checksum(bytes, out.position())).position();
    }

    /** Throws {@link StateFormatException} for bytes that are damaged or come from a later release. */
    public static State decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int end = bytes.length - Integer.BYTES;
        if (end < HEADER_BYTES || in.getInt() != MAGIC) {
            throw damaged("it does not begin as a state does");
        }
        if (in.getInt(end) != checksum(bytes, end)) {
            throw damaged("its checksum does not match");
        }
        int version = Byte.toUnsignedInt(in.get());
        if (version != VERSION) {
            throw new StateFormatException(
                    "The stored state has format version " + version + ", and this release reads " + VERSION + ".");
        }
        try {
            State state = new StateReader(in.limit(end)).read(0);
            if (in.hasRemaining()) {
                throw damaged("bytes follow its end");
            }
            return state;
        } catch (BufferUnderflowException e) {
            throw damaged("it ends too early");
        }
    }

    static StateFormatException damaged(String reason) {
        return new StateFormatException("The stored state is damaged: " + reason + ".");
    }

    static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
