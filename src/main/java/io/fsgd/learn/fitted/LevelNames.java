package io.fsgd.learn.fitted;

import io.fsgd.learn.State;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The names of an input's levels, numbered from 0 in the order in which they came. Immutable and thread-safe.
 *
 * <p>A longer list shares its full chunks and its hash index with the list that it grew from, so adding a level does
 * not cost more as the levels grow. The shorter list ignores the entries of the index that lie past its own end.
 */
public final class LevelNames {
    /** The most levels that get an effect of their own; later ones share one. */
    public static final int CAP = 100_000;
    /** The number of a level that is not in the list. */
    public static final int UNKNOWN = -1;

    public static final LevelNames NONE = new LevelNames(new Chunk[0], Map.of(), 0, 0);

    private static final int CHUNK_SIZE = 256;

    private final Chunk[] chunks;
    private final Map<String, Integer> numbers;
    private final int size;
    private final long characters;

    private LevelNames(Chunk[] chunks, Map<String, Integer> numbers, int size, long characters) {
        this.chunks = chunks;
        this.numbers = numbers;
        this.size = size;
        this.characters = characters;
    }

    /** The distinct names among these, up to the {@link #CAP}. */
    public static LevelNames of(List<String> names) {
        return NONE.plus(names);
    }

    /**
     * Restores what {@link #chunks} gave.
     *
     * @throws io.fsgd.learn.InvalidStateException if a level is doubled, or there are too many
     */
    public static LevelNames restore(List<State> chunks) {
        List<String> names = new ArrayList<>();
        chunks.forEach(chunk -> names.addAll(chunk.texts("names")));
        LevelNames restored = of(names);
        State.require(restored.size == names.size(), "levels", "has a level twice, or more than " + CAP);
        return restored;
    }

    /** This list followed by those of the names that are new to it, as far as the {@link #CAP} allows. */
    public LevelNames plus(List<String> names) {
        if (size == CAP || names.stream().allMatch(name -> find(name) != UNKNOWN)) {
            return this;
        }
        synchronized (numbers) {
            // Only one longer list can take over the index. Any other needs its own.
            if (size > 0 && numbers.size() == size) {
                return extended(numbers, names);
            }
        }
        Map<String, Integer> own = new ConcurrentHashMap<>();
        for (int number = 0; number < size; number++) {
            own.put(name(number), number);
        }
        return extended(own, names);
    }

    public int size() {
        return size;
    }

    /** The number of a level, or {@link #UNKNOWN}. */
    public int find(String name) {
        int number = numbers.getOrDefault(name, UNKNOWN);
        return number < size ? number : UNKNOWN;
    }

    /** The slot of a level, which is {@link Input#OTHER} if it is not in the list. */
    public int slot(String name) {
        int number = find(name);
        return number == UNKNOWN ? Input.OTHER : Input.FIRST_LEVEL + number;
    }

    public String name(int number) {
        return chunks[Objects.checkIndex(number, size) / CHUNK_SIZE].names.get(number % CHUNK_SIZE);
    }

    /** A view of all the names. */
    public List<String> names() {
        return new AbstractList<>() {
            @Override
            public String get(int number) {
                return name(number);
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    /**
     * The names in pieces, for saving. A piece that has not changed is the same object at every call, and in every
     * longer list, so the caller must not change it.
     */
    public List<State> chunks() {
        return Arrays.stream(chunks).map(Chunk::state).toList();
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        return 110L * size + 2 * characters;
    }

    private LevelNames extended(Map<String, Integer> index, List<String> names) {
        int full = size / CHUNK_SIZE;
        List<String> rest = new ArrayList<>(full < chunks.length ? chunks[full].names : List.of());
        int count = size;
        long length = characters;
        for (String name : names) {
            if (count < CAP && index.putIfAbsent(name, count) == null) {
                rest.add(name);
                count++;
                length += name.length();
            }
        }
        Chunk[] longer = Arrays.copyOf(chunks, (count + CHUNK_SIZE - 1) / CHUNK_SIZE);
        for (int from = 0; from < rest.size(); from += CHUNK_SIZE) {
            longer[full + from / CHUNK_SIZE] = new Chunk(rest.subList(from, Math.min(from + CHUNK_SIZE, rest.size())));
        }
        return new LevelNames(longer, index, count, length);
    }

    private static final class Chunk {
        private final List<String> names;
        private @Nullable State state;

        Chunk(List<String> names) {
            this.names = List.copyOf(names);
        }

        synchronized State state() {
            if (state == null) {
                state = new State().putTexts("names", names);
            }
            return state;
        }
    }
}
