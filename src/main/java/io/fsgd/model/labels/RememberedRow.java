package io.fsgd.model.labels;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Rows;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row that waits for its label, and its stored form. The row names its own features, so it outlives a change of the
 * model's.
 *
 * <p>The stored form is {@link #MARK}, the offset, the prediction, the counted values (each a key, a kind, and a double
 * or a text), and the counted classes (each a label and its probability). Numbers are big-endian, and a text is its
 * length and its UTF-8 bytes. Missing values are left out.
 *
 * @param values by the {@link #key} of each feature's name
 * @param classes the labels that the model knew, the most probable first; empty unless it has several classes
 */
record RememberedRow(double offset, double served, Map<Long, Value> values, List<ServedClass> classes) {
    /** These bits are a NaN that no cell holds, which tells this form from that of the first release. */
    private static final long MARK = 0x7ff8_6673_6764_0002L;

    // The kinds of value. They are stored, so they must not change.
    static final byte NUMBER = 0;
    static final byte TIME = 1;
    static final byte LEVEL = 2;

    /** A number or a time, or the name of a level. */
    record Value(byte kind, double number, String level) {}

    record ServedClass(String label, double probability) {}

    static byte[] mark() {
        return ByteBuffer.allocate(Long.BYTES).putLong(MARK).array();
    }

    /** The 64-bit FNV-1a hash of a name's characters, which is shorter than most names. */
    static long key(String name) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < name.length(); i++) {
            hash = (hash ^ name.charAt(i)) * 0x100000001b3L;
        }
        return hash;
    }

    static byte kind(Feature feature) {
        return feature.type() == FeatureType.CATEGORICAL
                ? LEVEL
                : feature.type() == FeatureType.TIMESTAMP ? TIME : NUMBER;
    }

    static RememberedRow of(List<Feature> features, Rows rows, int row, Prediction served, List<String> labels) {
        double[] cells = new double[features.size() + Rows.EXTRA];
        rows.read(row, cells, 0);
        Map<Long, Value> values = new HashMap<>();
        for (int j = 0; j < features.size(); j++) {
            byte kind = kind(features.get(j));
            if (!Double.isNaN(cells[j])) {
                String level = kind == LEVEL ? rows.levels(j).get((int) cells[j]) : "";
                values.put(key(features.get(j).name()), new Value(kind, cells[j], level));
            }
        }
        List<ServedClass> classes = new ArrayList<>();
        for (int k = 0; k < labels.size(); k++) {
            classes.add(k == served.label ? 0 : k, new ServedClass(labels.get(k), served.probabilities[k]));
        }
        return new RememberedRow(cells[features.size() + Rows.OFFSET], served.value, values, classes);
    }

    /** Reads either stored form. That of the first release needs the features for which it was written. */
    static RememberedRow decode(byte[] stored, List<Feature> features) {
        ByteBuffer bytes = ByteBuffer.wrap(stored);
        if (bytes.getLong() != MARK) {
            return decodeFirstRelease(stored, features);
        }
        double offset = bytes.getDouble();
        double served = bytes.getDouble();
        Map<Long, Value> values = new HashMap<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            long key = bytes.getLong();
            byte kind = bytes.get();
            values.put(key, kind == LEVEL ? new Value(kind, 0, text(bytes)) : new Value(kind, bytes.getDouble(), ""));
        }
        List<ServedClass> classes = new ArrayList<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            classes.add(new ServedClass(text(bytes), bytes.getDouble()));
        }
        return new RememberedRow(offset, served, values, classes);
    }

    byte[] encode() {
        // A character takes at most three bytes, and nothing else in an entry more than 17.
        int most = 32
                + values.values().stream()
                        .mapToInt(value -> 17 + 3 * value.level().length())
                        .sum()
                + classes.stream()
                        .mapToInt(known -> 17 + 3 * known.label().length())
                        .sum();
        ByteBuffer bytes = ByteBuffer.allocate(most);
        bytes.putLong(MARK).putDouble(offset).putDouble(served).putInt(values.size());
        values.forEach((key, value) -> {
            bytes.putLong(key).put(value.kind());
            if (value.kind() == LEVEL) {
                putText(bytes, value.level());
            } else {
                bytes.putDouble(value.number());
            }
        });
        bytes.putInt(classes.size());
        classes.forEach(known -> putText(bytes, known.label()).putDouble(known.probability()));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    /** The probability that was served for a class, which is 0 if the model did not know it. */
    double probability(String label) {
        return classes.stream()
                .filter(known -> known.label().equals(label))
                .mapToDouble(ServedClass::probability)
                .sum();
    }

    @Nullable
    String servedLabel() {
        return classes.isEmpty() ? null : classes.get(0).label();
    }

    /**
     * That form is one double for each feature, then the target, the weight, the offset and the prediction, and then
     * the names of the levels. A level's double is the length of its name.
     */
    private static RememberedRow decodeFirstRelease(byte[] stored, List<Feature> features) {
        double[] cells = new double[features.size() + 4];
        ByteBuffer.wrap(stored).asDoubleBuffer().get(cells);
        Map<Long, Value> values = new HashMap<>();
        int next = cells.length * Double.BYTES;
        for (int j = 0; j < features.size(); j++) {
            byte kind = kind(features.get(j));
            if (!Double.isNaN(cells[j])) {
                int length = kind == LEVEL ? (int) cells[j] : 0;
                values.put(
                        key(features.get(j).name()),
                        new Value(kind, cells[j], new String(stored, next, length, UTF_8)));
                next += length;
            }
        }
        return new RememberedRow(cells[features.size() + 2], cells[features.size() + 3], values, List.of());
    }

    private static ByteBuffer putText(ByteBuffer bytes, String text) {
        byte[] encoded = text.getBytes(UTF_8);
        return bytes.putInt(encoded.length).put(encoded);
    }

    private static String text(ByteBuffer bytes) {
        byte[] encoded = new byte[bytes.getInt()];
        bytes.get(encoded);
        return new String(encoded, UTF_8);
    }
}
