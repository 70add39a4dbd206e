package io.fsgd.store;

import io.fsgd.learn.State;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StatePatch;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A state as the database has it: one whole record and the patches after it, and apart from those its {@link
 * KeptParts}. The next commit is compared with this. Sizes are those before packing, because they stand for
 * the heap that a state takes. Immutable.
 */
public final class SavedState {
    /** Spares a tiny state from being written whole every few commits. */
    private static final int LEAST_PATCH_ROOM = 32_000;
    /** Bounds the rows that loading a model reads. */
    private static final int MOST_PATCHES = 1000;

    /** Without its parts. */
    private final State stored;

    private final KeptParts kept;
    private final int wholeBytes;
    private final int patches;
    private final int patchBytes;
    /** Of the last record. */
    private final int checksum;

    /**
     * What one commit writes, and the saved state once it has.
     *
     * @param bytes a whole record or a patch
     * @param parts by position, the parts that take the place of those stored there
     * @param changesParts whether any part is added or dropped
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Write(byte[] bytes, SortedMap<Integer, byte[]> parts, boolean changesParts, SavedState saved) {
        public boolean whole() {
            return saved.patches == 0;
        }

        /** The size of {@link #bytes} when unpacked. */
        int size() {
            return whole() ? saved.wholeBytes : bytes.length;
        }

        /** The same for the part at a position. */
        int partSize(int position) {
            return saved.kept.sizes()[position];
        }

        /** How many parts the state then has. */
        int partCount() {
            return saved.kept.parts().size();
        }
    }

    private SavedState(State stored, KeptParts kept, int wholeBytes, int patches, int patchBytes, int checksum) {
        stored.seal();
        this.stored = stored;
        this.kept = kept;
        this.wholeBytes = wholeBytes;
        this.patches = patches;
        this.patchBytes = patchBytes;
        this.checksum = checksum;
    }

    /** Throws {@link io.fsgd.store.codec.StateFormatException} if the records or the parts are damaged. */
    public static SavedState read(List<byte[]> records, List<byte[]> parts) {
        State stored = StatePatch.replay(records);
        return new SavedState(
                stored,
                KeptParts.read(stored, parts),
                StateCodec.size(stored),
                records.size() - 1,
                records.stream().skip(1).mapToInt(patch -> patch.length).sum(),
                StatePatch.checksum(records.get(records.size() - 1)));
    }

    /** A state that replaces all that was stored. */
    public static Write whole(State state) {
        return next(null, state, 0);
    }

    /**
     * A patch, unless the patches would then outweigh the whole record. So a state takes at most twice its size to store
     * and to load, and the whole records cost about as much as the patches between them. Neither holds the parts.
     *
     * @param mostBytes the most that the whole record and its patches may take together
     */
    public static Write next(@Nullable SavedState before, State after, long mostBytes) {
        KeptParts.Change change = (before == null ? KeptParts.NONE : before.kept).to(after);
        KeptParts kept = change.after();
        State stored = kept.takenFrom(after);
        boolean changesParts = before == null
                || !change.records().isEmpty()
                || kept.parts().size() != before.kept.parts().size();
        if (before != null && before.patches < MOST_PATCHES) {
            long room = Math.min(
                    Math.max(before.wholeBytes, LEAST_PATCH_ROOM) - before.patchBytes, mostBytes - before.bytes());
            byte[] patch = StatePatch.between(before.stored, stored, before.checksum, (int) Math.max(0, room));
            if (patch != null) {
                return new Write(
                        patch,
                        change.records(),
                        changesParts,
                        new SavedState(
                                stored,
                                kept,
                                before.wholeBytes,
                                before.patches + 1,
                                before.patchBytes + patch.length,
                                StatePatch.checksum(patch)));
            }
        }
        byte[] bytes = StateCodec.pack(stored);
        return new Write(
                bytes,
                change.records(),
                changesParts,
                new SavedState(stored, kept, StateCodec.size(stored), 0, 0, StatePatch.checksum(bytes)));
    }

    /** The state, with its parts. */
    public State state() {
        return kept.putInto(stored);
    }

    public int wholeBytes() {
        return wholeBytes;
    }

    /** At least the size of the state if it were written whole, without its parts. */
    public long bytes() {
        return (long) wholeBytes + patchBytes;
    }

    public long keptBytes() {
        return kept.bytes();
    }
}
