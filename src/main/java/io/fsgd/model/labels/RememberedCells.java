package io.fsgd.model.labels;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.learn.ArrayRows;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Rows;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The stored form of a remembered row, and the batch that such rows make once they have targets.
 *
 * <p>A row is its cells as big-endian doubles, then the names of its levels in UTF-8. A categorical cell holds the
 * length of its name, because a level's index means nothing outside its own batch.
 */
final class RememberedCells {
    private final List<Feature> features;
    private final List<Map<String, Integer>> levels = new ArrayList<>();
    private final double[] cells;
    private int filled;

    /** An empty batch with room for {@code capacity} rows. */
    RememberedCells(List<Feature> features, int capacity) {
        this.features = features;
        this.cells = new double[capacity * (features.size() + Rows.EXTRA)];
        features.forEach(feature -> levels.add(new LinkedHashMap<>()));
    }

    static byte[] encode(List<Feature> features, Rows rows, int row, double served) {
        double[] values = new double[features.size() + Rows.EXTRA];
        rows.read(row, values, 0);
        values[features.size() + Rows.SERVED] = served;
        List<byte[]> names = new ArrayList<>();
        int length = values.length * Double.BYTES;
        for (int j = 0; j < features.size(); j++) {
            if (isLevel(features.get(j), values[j])) {
                byte[] name = rows.levels(j).get((int) values[j]).getBytes(UTF_8);
                names.add(name);
                values[j] = name.length;
                length += name.length;
            }
        }
        ByteBuffer bytes = ByteBuffer.allocate(length);
        Arrays.stream(values).forEach(bytes::putDouble);
        names.forEach(bytes::put);
        return bytes.array();
    }

    void add(byte[] row, double target) {
        int width = features.size() + Rows.EXTRA;
        ByteBuffer.wrap(row).asDoubleBuffer().get(cells, filled, width);
        int next = width * Double.BYTES;
        for (int j = 0; j < features.size(); j++) {
            if (isLevel(features.get(j), cells[filled + j])) {
                int length = (int) cells[filled + j];
                Map<String, Integer> known = levels.get(j);
                cells[filled + j] = known.computeIfAbsent(new String(row, next, length, UTF_8), name -> known.size());
                next += length;
            }
        }
        cells[filled + features.size() + Rows.TARGET] = target;
        filled += width;
    }

    Rows rows() {
        return new ArrayRows(
                filled == cells.length ? cells : Arrays.copyOf(cells, filled),
                levels.stream().map(known -> List.copyOf(known.keySet())).toList());
    }

    private static boolean isLevel(Feature feature, double cell) {
        return feature.type() == FeatureType.CATEGORICAL && !Double.isNaN(cell);
    }
}
