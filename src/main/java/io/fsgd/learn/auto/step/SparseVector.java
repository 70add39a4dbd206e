package io.fsgd.learn.auto.step;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A vector of any length that is zero until changed, held in chunks. Copies share the chunks that neither has changed
 * since, and such a chunk is saved as the same object, so copying and saving cost what was changed.
 */
final class SparseVector {
    private static final int CHUNK = 32;
    private static final double[] ZEROS = new double[CHUNK];

    private @Nullable Chunk[] chunks;
    /** Marks the chunks that no copy or saved state refers to, which may be changed in place. */
    private Object owner = new Object();

    private static final class Chunk {
        final double[] values;
        final Object owner;

        @Nullable
        State saved;

        Chunk(double[] values, Object owner) {
            this.values = values;
            this.owner = owner;
        }
    }

    SparseVector() {
        this(new Chunk[0]);
    }

    private SparseVector(@Nullable Chunk[] chunks) {
        this.chunks = chunks;
    }

    static SparseVector of(double[] dense) {
        SparseVector vector = new SparseVector();
        for (int j = 0; j < dense.length; j++) {
            vector.add(j, dense[j]);
        }
        return vector;
    }

    /** Restores what {@link #state} gave, for entries up to {@code length} with values from {@code least} up. */
    static SparseVector restore(State state, long length, double least) {
        SparseVector vector = new SparseVector();
        for (State chunk : state.children("chunks")) {
            int at = chunk.integer("at", 0, (int) Math.min(length, Integer.MAX_VALUE - CHUNK));
            State.require(at % CHUNK == 0, "at", "is not where a chunk begins");
            System.arraycopy(
                    chunk.numbers("values", CHUNK, least, Fit.MAX_COEFFICIENT), 0, vector.own(at / CHUNK), 0, CHUNK);
        }
        return vector;
    }

    double get(int index) {
        Chunk chunk = index / CHUNK < chunks.length ? chunks[index / CHUNK] : null;
        return chunk == null ? 0 : chunk.values[index % CHUNK];
    }

    void add(int index, double value) {
        if (value != 0) {
            own(index / CHUNK)[index % CHUNK] += value;
        }
    }

    /** The entries at the first {@code count} of some indexes. It is quickest if neighbours share a chunk. */
    void get(int[] indexes, int count, double[] into) {
        int current = -1;
        double[] values = ZEROS;
        for (int e = 0; e < count; e++) {
            if (indexes[e] / CHUNK != current) {
                current = indexes[e] / CHUNK;
                Chunk chunk = current < chunks.length ? chunks[current] : null;
                values = chunk == null ? ZEROS : chunk.values;
            }
            into[e] = values[indexes[e] & (CHUNK - 1)];
        }
    }

    /** Adds a multiple of some amounts to the entries at the first {@code count} of some indexes. */
    void add(int[] indexes, int count, double scale, double[] amounts) {
        int current = -1;
        double[] values = ZEROS;
        for (int e = 0; e < count; e++) {
            double amount = scale * amounts[e];
            if (amount != 0) {
                if (indexes[e] / CHUNK != current) {
                    current = indexes[e] / CHUNK;
                    values = own(current);
                }
                values[indexes[e] & (CHUNK - 1)] += amount;
            }
        }
    }

    void scale(double factor) {
        for (int c = 0; c < chunks.length; c++) {
            if (chunks[c] != null) {
                Vectors.scale(own(c), factor);
            }
        }
    }

    /** Adds a multiple of the entries that an array has room for. */
    void addTo(double[] dense, double scale) {
        for (int c = 0; c < chunks.length && c * CHUNK < dense.length; c++) {
            Chunk chunk = chunks[c];
            if (chunk != null) {
                Vectors.add(dense, c * CHUNK, scale, chunk.values, 0, Math.min(CHUNK, dense.length - c * CHUNK));
            }
        }
    }

    SparseVector copy() {
        owner = new Object();
        return new SparseVector(chunks.clone());
    }

    State state() {
        owner = new Object();
        List<State> saved = new ArrayList<>();
        for (int c = 0; c < chunks.length; c++) {
            Chunk chunk = chunks[c];
            if (chunk != null) {
                if (chunk.saved == null) {
                    chunk.saved = new State().put("at", (long) c * CHUNK).put("values", chunk.values);
                }
                saved.add(chunk.saved);
            }
        }
        return new State().putChildren("chunks", saved);
    }

    private double[] own(int c) {
        if (c >= chunks.length) {
            chunks = Arrays.copyOf(chunks, c + c / 2 + 1);
        }
        Chunk chunk = chunks[c];
        if (chunk == null || chunk.owner != owner) {
            chunk = new Chunk(chunk == null ? new double[CHUNK] : chunk.values.clone(), owner);
            chunks[c] = chunk;
        }
        return chunk.values;
    }
}
