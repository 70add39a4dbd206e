package io.fsgd.store.codec;

import io.fsgd.learn.State;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Compares two states, and writes their differences in the grammar of {@link StatePatch}. */
@SuppressWarnings("ReferenceEquality") // A learner hands back the same instance for a child that has not changed.
final class PatchWriter {
    private static final int FIRST_BYTES = 4096;
    private static final int VARINT_BYTES = 5;

    private final int maxBytes;
    private ByteBuffer out = ByteBuffer.allocate(FIRST_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private StateWriter literals = new StateWriter(out, false);

    /** The patch has outgrown its limit. */
    static final class TooLarge extends RuntimeException {
        private static final long serialVersionUID = 1;

        TooLarge() {
            super(null, null, false, false);
        }
    }

    PatchWriter(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** The buffer, with room for this many more bytes. */
    ByteBuffer room(long bytes) {
        long needed = out.position() + bytes;
        if (needed > maxBytes) {
            throw new TooLarge();
        }
        if (needed > out.capacity()) {
            out = ByteBuffer.allocate((int) Math.min(maxBytes, 2 * needed))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(out.flip());
            literals = new StateWriter(out, false);
        }
        return out;
    }

    /** Writes the edits of a state, and says whether there were any. */
    boolean edits(State before, State after) {
        Map<String, Object> old = before.values();
        Map<String, Object> fresh = after.values();
        boolean changed = !sameNames(old, fresh);
        varint(changed ? 1 : 0);
        if (changed) {
            texts(fresh.keySet().toArray(String[]::new), 0);
        }
        int position = 0;
        for (Map.Entry<String, Object> entry : fresh.entrySet()) {
            position++;
            Object was = old.get(entry.getKey());
            if (!entry.getValue().equals(was)) {
                int start = out.position();
                varint(position);
                if (edit(was, entry.getValue())) {
                    changed = true;
                } else {
                    out.position(start);
                }
            }
        }
        varint(0);
        return changed;
    }

    private boolean edit(@Nullable Object before, Object after) {
        if (before instanceof double[] old && after instanceof double[] fresh) {
            return numbers(old, fresh);
        }
        if (before instanceof State old && after instanceof State fresh) {
            room(1).put(StatePatch.EDIT_CHILD);
            return edits(old, fresh);
        }
        if (before instanceof State[] old && after instanceof State[] fresh) {
            return children(old, fresh);
        }
        if (before instanceof String[] old && after instanceof String[] fresh) {
            int kept = Arrays.mismatch(old, fresh);
            if (kept >= 0) {
                room(1).put(StatePatch.EDIT_TEXTS);
                varint(kept);
                texts(fresh, kept);
            }
            return kept >= 0;
        }
        room(1 + StateWriter.size(after));
        literals.value(after);
        return true;
    }

    private boolean numbers(double[] old, double[] fresh) {
        room(1).put(StatePatch.EDIT_NUMBERS);
        varint(fresh.length);
        int common = Math.min(old.length, fresh.length);
        int done = 0;
        while (done < fresh.length) {
            int start = done;
            while (start < common && sameBits(old[start], fresh[start])) {
                start++;
            }
            if (start == fresh.length) {
                break;
            }
            int end = start;
            while (end < common && !sameBits(old[end], fresh[end])) {
                end++;
            }
            // A run that reaches the old array's end goes on through whatever was appended.
            end = end == common ? fresh.length : end;
            varint(end - start);
            varint(start - done);
            ByteBuffer into = room((long) (end - start) * Double.BYTES);
            for (int i = start; i < end; i++) {
                into.putDouble(fresh[i]);
            }
            done = end;
        }
        varint(0);
        return done > 0 || old.length != fresh.length;
    }

    private boolean children(State[] old, State[] fresh) {
        room(1).put(StatePatch.EDIT_CHILDREN);
        varint(fresh.length);
        int[] sources = sources(old, fresh);
        boolean changed = old.length != fresh.length;
        int i = 0;
        while (i < fresh.length) {
            int from = sources[i];
            changed |= from != i;
            if (from < 0) {
                room(1 + StateWriter.size(fresh[i])).put(StatePatch.NEW);
                literals.write(fresh[i++]);
            } else if (old[from] != fresh[i]) {
                room(1).put(StatePatch.EDITED);
                varint(from);
                changed |= edits(old[from], fresh[i++]);
            } else {
                int count = 0;
                for (; i < fresh.length && sources[i] == from + count && old[from + count] == fresh[i]; i++) {
                    count++;
                }
                room(1).put(StatePatch.KEPT);
                varint(from);
                varint(count);
            }
        }
        return changed;
    }

    /**
     * For each new child, the position of the old one that it is made from, or -1. That is the same instance wherever it
     * stood, and otherwise the one that followed the previous child's source. No old child serves twice, because a
     * reader edits them in place.
     */
    private static int[] sources(State[] old, State[] fresh) {
        int[] sources = new int[fresh.length];
        boolean[] used = new boolean[old.length];
        IdentityHashMap<State, Integer> moved = new IdentityHashMap<>();
        for (int j = 0; j < old.length; j++) {
            used[j] = j < fresh.length && old[j] == fresh[j];
            if (!used[j]) {
                moved.put(old[j], j);
            }
        }
        for (int i = 0; i < fresh.length; i++) {
            Integer from = i < old.length && old[i] == fresh[i] ? Integer.valueOf(i) : moved.remove(fresh[i]);
            sources[i] = from == null ? -1 : from;
            if (from != null) {
                used[from] = true;
            }
        }
        int next = 0;
        for (int i = 0; i < fresh.length; i++) {
            if (sources[i] < 0 && next < old.length && !used[next]) {
                sources[i] = next;
                used[next] = true;
            }
            next = sources[i] < 0 ? next : sources[i] + 1;
        }
        return sources;
    }

    private static boolean sameBits(double a, double b) {
        return Double.doubleToRawLongBits(a) == Double.doubleToRawLongBits(b);
    }

    private static boolean sameNames(Map<String, Object> old, Map<String, Object> fresh) {
        if (old.size() != fresh.size()) {
            return false;
        }
        Iterator<String> names = old.keySet().iterator();
        for (String name : fresh.keySet()) {
            if (!name.equals(names.next())) {
                return false;
            }
        }
        return true;
    }

    private void texts(String[] texts, int from) {
        varint(texts.length - from);
        for (int i = from; i < texts.length; i++) {
            room(StateWriter.size(texts[i]));
            literals.text(texts[i]);
        }
    }

    private void varint(int value) {
        room(VARINT_BYTES);
        literals.varint(value);
    }
}
