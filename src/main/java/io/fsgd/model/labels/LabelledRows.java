package io.fsgd.model.labels;

import io.fsgd.learn.Feature;
import io.fsgd.learn.Rows;
import io.fsgd.learn.term.Terms;
import io.fsgd.model.labels.RememberedRow.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The batch that remembered rows make once they have their labels, in the model's present features. A feature that was
 * added since is missing, and one whose type was changed keeps its value if the new type can hold it.
 */
final class LabelledRows implements Rows {
    private final List<Feature> features;
    private final long[] keys;
    private final Rows labels;
    private final int width;
    private final double[] cells;
    private final double[] frequencies;
    private final List<@Nullable String> servedLabels = new ArrayList<>();
    private final List<List<String>> levels = new ArrayList<>();
    private final List<Map<String, Integer>> levelNumbers = new ArrayList<>();

    /** For each feature, how many values did not suit its present type. */
    private final int[] unsuitable;

    private int size;

    /** An empty batch, with room for a row for each of the labels. */
    LabelledRows(List<Feature> features, Rows labels) {
        this.features = features;
        this.labels = labels;
        keys = features.stream()
                .map(Feature::name)
                .mapToLong(RememberedRow::key)
                .toArray();
        width = features.size() + EXTRA;
        cells = new double[labels.size() * width];
        frequencies = new double[labels.size()];
        unsuitable = new int[features.size()];
        for (int j = 0; j < features.size(); j++) {
            levels.add(new ArrayList<>());
            levelNumbers.add(new HashMap<>());
        }
    }

    void add(RememberedRow row, int label) {
        for (int j = 0; j < features.size(); j++) {
            Value value = row.values().get(keys[j]);
            double cell = value == null ? Double.NaN : cell(j, value);
            unsuitable[j] += value != null && Double.isNaN(cell) ? 1 : 0;
            cells[size * width + j] = cell;
        }
        int extra = size * width + features.size();
        labels.read(label, cells, extra);
        cells[extra + OFFSET] = row.offset();
        cells[extra + SERVED] =
                classes().isEmpty() ? row.served() : row.probability(classes().get((int) cells[extra + TARGET]));
        servedLabels.add(row.servedLabel());
        frequencies[size++] = labels.frequency(label);
    }

    List<String> warnings() {
        return IntStream.range(0, features.size())
                .filter(j -> unsuitable[j] > 0)
                .mapToObj(j -> Terms.warning(
                        features.get(j).name(),
                        "was remembered with a value that does not suit its present type",
                        unsuitable[j],
                        "it counts as missing there"))
                .toList();
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void read(int row, double[] into, int at) {
        System.arraycopy(cells, row * width, into, at, width);
    }

    @Override
    public List<String> levels(int feature) {
        return levels.get(feature);
    }

    @Override
    public double frequency(int row) {
        return frequencies[row];
    }

    @Override
    public List<String> classes() {
        return labels.classes();
    }

    @Override
    public @Nullable String servedLabel(int row) {
        return servedLabels.get(row);
    }

    private double cell(int feature, Value value) {
        byte wanted = RememberedRow.kind(features.get(feature));
        if (wanted == value.kind()) {
            return wanted == RememberedRow.LEVEL ? level(feature, value.level()) : value.number();
        } else if (wanted == RememberedRow.LEVEL && value.kind() == RememberedRow.NUMBER) {
            // The reader of rows names a level that is a number in this same way.
            return level(
                    feature,
                    BigDecimal.valueOf(value.number()).stripTrailingZeros().toPlainString());
        } else if (wanted == RememberedRow.NUMBER && value.kind() == RememberedRow.LEVEL) {
            return number(value.level());
        }
        return Double.NaN;
    }

    private int level(int feature, String name) {
        return levelNumbers.get(feature).computeIfAbsent(name, fresh -> {
            levels.get(feature).add(fresh);
            return levels.get(feature).size() - 1;
        });
    }

    private static double number(String level) {
        try {
            double number = new BigDecimal(level).doubleValue();
            return Double.isFinite(number) ? number : Double.NaN;
        } catch (NumberFormatException e) {
            return level.equals("true") ? 1 : level.equals("false") ? 0 : Double.NaN;
        }
    }
}
