package io.fsgd.table;

import io.fsgd.learn.Feature;
import io.fsgd.learn.Rows;
import io.fsgd.table.Field.Role;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;

/** The rows of one body, checked. A large batch lies in a temporary file, so it must be closed after its last read. */
public final class Batch implements Rows, AutoCloseable {
    private static final int SEGMENT_BYTES = 1 << 30;

    private final List<Feature> features;
    private final List<List<String>> levels;
    private final Spool store;
    private final int size;
    private final int skipped;
    private final List<String> warnings;
    private final int featureCount;
    private final int width;
    private final int shift;
    private final DoubleBuffer[] segments;

    // Where a stored row has each of these, or -1.
    private final int target;
    private final int weight;
    private final int offset;
    private final int id;

    private boolean closed;

    /** Takes over a store of rows in native byte order, which have one cell for each of {@code roles}. */
    Batch(
            List<Feature> features,
            List<Role> roles,
            List<List<String>> levels,
            Spool store,
            int size,
            int skipped,
            List<String> warnings) {
        this.features = features;
        this.levels = levels;
        this.store = store;
        this.size = size;
        this.skipped = skipped;
        this.warnings = List.copyOf(warnings);
        featureCount = features.size();
        width = roles.size();
        target = Math.max(roles.indexOf(Role.TARGET), roles.indexOf(Role.CLASS));
        weight = roles.indexOf(Role.WEIGHT);
        offset = roles.indexOf(Role.OFFSET);
        id = roles.indexOf(Role.ID);

        long rowBytes = (long) width * Double.BYTES;
        shift = Long.numberOfTrailingZeros(Long.highestOneBit(SEGMENT_BYTES / rowBytes));
        segments = new DoubleBuffer[size == 0 ? 0 : ((size - 1) >> shift) + 1];
        for (int i = 0; i < segments.length; i++) {
            long from = i * (rowBytes << shift);
            segments[i] = store.view(from, (int) Math.min(rowBytes << shift, store.size() - from))
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
        }
    }

    /** The number of rows accepted. */
    @Override
    public int size() {
        return size;
    }

    /** The number of rows that had no target or, with {@code onError=skip}, could not be read. */
    public int skipped() {
        return skipped;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** The features in the order of the cells: those of the schema, or else those inferred. */
    public List<Feature> features() {
        return features;
    }

    @Override
    public void read(int row, double[] into, int at) {
        DoubleBuffer cells = segment(row);
        int first = first(row);
        cells.get(first, into, at, featureCount);
        int extra = at + featureCount;
        into[extra + TARGET] = target < 0 ? Double.NaN : cells.get(first + target);
        into[extra + WEIGHT] = weight < 0 ? 1 : cells.get(first + weight);
        into[extra + OFFSET] = offset < 0 ? 0 : cells.get(first + offset);
        into[extra + SERVED] = Double.NaN;
    }

    @Override
    public List<String> levels(int feature) {
        return levels.get(feature);
    }

    /** The id of a row, in a batch whose schema asked for ids. */
    public String id(int row) {
        return levels.get(id).get((int) segment(row).get(first(row) + id));
    }

    private DoubleBuffer segment(int row) {
        if (closed) {
            throw new IllegalStateException("The batch is closed.");
        }
        return segments[row >> shift];
    }

    private int first(int row) {
        return (row & ((1 << shift) - 1)) * width;
    }

    @Override
    public void close() {
        closed = true;
        store.close();
    }
}
