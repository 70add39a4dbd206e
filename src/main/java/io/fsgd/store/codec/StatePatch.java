package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two states, as bytes that can be applied without a learner. The terms that are not defined
 * here are those of {@link StateCodec}.
 *
 * <pre>
 * stored   = "FSGP" version:u8 previous:u32 edits crc32c:u32   previous is the checksum of the record before this one
 * edits    = (0 | 1 size text*) (position edit)* 0             1 brings a new list of names; positions count from 1
 * edit     = kind:u8 value                                     a new value, with the kinds 1 to 7
 *          | 8 size (count skip f64*)* 0                       numbers: the new length, and the runs that changed
 *          | 9 size size text*                                 texts: how many stay, and those that follow
 *          | 10 edits                                          a child
 *          | 11 size (1 from count | 2 from edits | 3 state)*  children: the new length; then kept, edited or new ones
 * </pre>
 */
public final class StatePatch {
    static final byte EDIT_NUMBERS = 8;
    static final byte EDIT_TEXTS = 9;
    static final byte EDIT_CHILD = 10;
    static final byte EDIT_CHILDREN = 11;

    static final byte KEPT = 1;
    static final byte EDITED = 2;
    static final byte NEW = 3;

    private static final int MAGIC = 'F' | 'S' << 8 | 'G' << 16 | 'P' << 24;
    private static final byte VERSION = 2;
    private static final int HEADER_BYTES = Integer.BYTES + 1 + Integer.BYTES;

    private StatePatch() {}

    /**
     * The patch that turns one state into another, or null if it needs more than about {@code maxBytes}. A child that
     * is the same instance in both is not looked at.
     *
     * @param previous the {@link #checksum} of the record that {@code before} ends with
     */
    public static byte @Nullable [] between(State before, State after, int previous, int maxBytes) {
        PatchWriter writer = new PatchWriter(maxBytes);
        try {
            writer.room(HEADER_BYTES).putInt(MAGIC).put(VERSION).putInt(previous);
            writer.edits(before, after);
            ByteBuffer out = writer.room(Integer.BYTES);
            int end = out.position();
            byte[] patch = new byte[end + Integer.BYTES];
            out.get(0, patch, 0, end);
            ByteBuffer.wrap(patch).order(ByteOrder.LITTLE_ENDIAN).putInt(end, StateCodec.checksum(patch, end));
            return patch;
        } catch (PatchWriter.TooLarge e) {
            return null;
        }
    }

    /**
     * Decodes a whole state, and applies the patches that follow it.
     *
     * @throws StateFormatException if a record is damaged, or one is missing between two others
     */
    public static State replay(List<byte[]> records) {
        State state = StateCodec.decode(records.get(0));
        for (int i = 1; i < records.size(); i++) {
            state = apply(state, records.get(i), checksum(records.get(i - 1)));
        }
        return state;
    }

    /** The checksum with which a whole state or a patch ends. */
    public static int checksum(byte[] record) {
        return ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).getInt(record.length - Integer.BYTES);
    }

    private static State apply(State state, byte[] patch, int previous) {
        ByteBuffer in = ByteBuffer.wrap(patch).order(ByteOrder.LITTLE_ENDIAN);
        int end = patch.length - Integer.BYTES;
        if (end < HEADER_BYTES || in.getInt() != MAGIC || checksum(patch) != StateCodec.checksum(patch, end)) {
            throw StateCodec.damaged("the checksum of one of its patches does not match");
        }
        int version = Byte.toUnsignedInt(in.get());
        if (version != VERSION) {
            throw new StateFormatException(
                    "A stored patch has format version " + version + ", and this release reads " + VERSION + ".");
        }
        if (in.getInt() != previous) {
            throw StateCodec.damaged("one of its patches is missing");
        }
        try {
            State edited = new PatchReader(in.limit(end)).edits(state, 0);
            if (in.hasRemaining()) {
                throw StateCodec.damaged("bytes follow the end of a patch");
            }
            return edited;
        } catch (BufferUnderflowException e) {
            throw StateCodec.damaged("a patch ends too early");
        }
    }
}
