package io.fsgd.store;

import io.fsgd.learn.State;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StateFormatException;
import io.fsgd.store.codec.StatePatch;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The children under {@link State#KEPT} of one saved state, each of which is a record of its own. In their place, the
 * state's own records hold their checksums, so a part that is lost or that belongs to another version is noticed.
 *
 * @param sizes of the parts when unpacked
 */
@SuppressWarnings("ArrayRecordComponent")
record KeptParts(List<State> parts, double[] checksums, int[] sizes) {
    static final KeptParts NONE = new KeptParts(List.of(), new double[0], new int[0]);

    private static final String CHECKSUMS = "keptChecksums";

    /** The parts of a later state, and by position the records of those that are new. */
    record Change(KeptParts after, SortedMap<Integer, byte[]> records) {}

    /** Reads the parts that a state's own records name. */
    static KeptParts read(State stored, List<byte[]> records) {
        if (!stored.has(CHECKSUMS)) {
            return NONE;
        }
        List<State> parts = records.stream().map(StateCodec::decode).toList();
        double[] checksums = records.stream().mapToDouble(StatePatch::checksum).toArray();
        if (!Arrays.equals(checksums, stored.numbers(CHECKSUMS))) {
            throw new StateFormatException("The stored state is damaged: some of the rows that it keeps are missing.");
        }
        return new KeptParts(
                parts, checksums, parts.stream().mapToInt(StateCodec::size).toArray());
    }

    /** A part that is the same instance at the same position is not looked at. */
    @SuppressWarnings("ReferenceEquality")
    Change to(State state) {
        List<State> next = state.has(State.KEPT) ? state.children(State.KEPT) : List.of();
        KeptParts after = new KeptParts(next, Arrays.copyOf(checksums, next.size()), Arrays.copyOf(sizes, next.size()));
        SortedMap<Integer, byte[]> records = new TreeMap<>();
        for (int position = 0; position < next.size(); position++) {
            if (position >= parts.size() || parts.get(position) != next.get(position)) {
                byte[] record = StateCodec.pack(next.get(position));
                records.put(position, record);
                after.checksums[position] = StatePatch.checksum(record);
                after.sizes[position] = StateCodec.size(next.get(position));
            }
        }
        return new Change(after, records);
    }

    /** A state whose parts these are, as its own records hold it. */
    State takenFrom(State state) {
        return replaced(state, State.KEPT, CHECKSUMS, checksums);
    }

    /** The inverse of {@link #takenFrom}. */
    State putInto(State stored) {
        return replaced(stored, CHECKSUMS, State.KEPT, parts.toArray(State[]::new));
    }

    long bytes() {
        return Arrays.stream(sizes).asLongStream().sum();
    }

    private static State replaced(State state, String old, String name, Object value) {
        State copy = new State();
        state.values().forEach((key, own) -> copy.adopt(key.equals(old) ? name : key, key.equals(old) ? value : own));
        return copy;
    }
}
