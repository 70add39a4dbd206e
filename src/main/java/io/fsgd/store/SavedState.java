package io.fsgd.store;

import io.fsgd.learn.State;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StatePatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A state as the database has it: one whole record, and the patches after it. The next commit is compared with this.
 *
 * @param checksum of the last record
 */
public record SavedState(State state, int wholeBytes, int patches, int patchBytes, int checksum) {
    /** Spares a tiny state from being written whole every few commits. */
    private static final int LEAST_PATCH_ROOM = 32_000;

    /** Bounds the rows that loading a model reads. */
    private static final int MOST_PATCHES = 1000;

    /** A record to be written, and the saved state once it has been. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Write(byte[] bytes, SavedState saved) {
        public boolean whole() {
            return saved.patches == 0;
        }
    }

    public SavedState {
        state.seal();
    }

    /** Throws {@link io.fsgd.store.codec.StateFormatException} if the records are damaged. */
    public static SavedState read(List<byte[]> records) {
        return new SavedState(
                StatePatch.replay(records),
                records.get(0).length,
                records.size() - 1,
                records.stream().skip(1).mapToInt(patch -> patch.length).sum(),
                StatePatch.checksum(records.get(records.size() - 1)));
    }

    public static Write whole(State state) {
        byte[] bytes = StateCodec.encode(state);
        return new Write(bytes, new SavedState(state, bytes.length, 0, 0, StatePatch.checksum(bytes)));
    }

    /**
     * A patch, unless the patches would then outweigh the whole record. So a state takes at most twice its size to store
     * and to load, and the whole records cost about as much as the patches between them.
     */
    public static Write next(@Nullable SavedState before, State after) {
        if (before == null || before.patches >= MOST_PATCHES) {
            return whole(after);
        }
        int room = Math.max(before.wholeBytes, LEAST_PATCH_ROOM) - before.patchBytes;
        byte[] patch = StatePatch.between(before.state, after, before.checksum, room);
        if (patch == null) {
            return whole(after);
        }
        int patchBytes = before.patchBytes + patch.length;
        return new Write(
                patch,
                new SavedState(after, before.wholeBytes, before.patches + 1, patchBytes, StatePatch.checksum(patch)));
    }

    /** At least the size of the state if it were written whole. */
    public long bytes() {
        return (long) wholeBytes + patchBytes;
    }
}
