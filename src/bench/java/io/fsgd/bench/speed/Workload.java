package io.fsgd.bench.speed;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.loss.Losses;
import io.fsgd.table.Schema;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** A generated table. Each row follows from its number alone, so the peer can be given the same rows in its format. */
public enum Workload {
    NARROW("10 numeric", 10),
    WIDE("80 numeric", 80),
    MIXED("6 numeric, 4 categorical", 6, 3, 12, 50, 500);

    private static final int MILLION = 1_000_000;

    final String label;
    final int numeric;

    @SuppressWarnings("ImmutableEnumChecker") // Never written to.
    private final int[] levels;

    Workload(String label, int numeric, int... levels) {
        this.label = label;
        this.numeric = numeric;
        this.levels = levels;
    }

    int width() {
        return numeric + levels.length;
    }

    List<Feature> features() {
        return IntStream.range(0, width())
                .mapToObj(k -> Feature.of("x" + k, k < numeric ? FeatureType.NUMERIC : FeatureType.CATEGORICAL))
                .toList();
    }

    ModelSpec spec() {
        return ModelSpec.of(features(), Losses.of("squared", null, null));
    }

    Schema schema() {
        return new Schema(
                features(), Map.of(), "y", null, null, spec().loss(), null, Schema.Purpose.OBSERVATIONS, null);
    }

    /** Uniform numbers and skewed levels, then the target: a slope and a wave for each feature, and noise. */
    double[] row(int number) {
        SplittableRandom random = new SplittableRandom(number);
        double[] row = new double[width() + 1];
        double sum = 0;
        for (int k = 0; k < width(); k++) {
            double u = random.nextInt(MILLION) / (double) MILLION;
            row[k] = k < numeric ? u : Math.floor(u * u * levels[k - numeric]);
            sum += k < numeric ? u - 0.5 + 4 * u * (1 - u) * (k % 3 - 1) : row[k] % 3 / 3;
        }
        row[width()] = sum + random.nextDouble() - 0.5;
        return row;
    }

    String header() {
        StringJoiner header = new StringJoiner(",", "", ",y\n");
        features().forEach(feature -> header.add(feature.name()));
        return header.toString();
    }

    /** Writes rows of CSV, without the header. */
    void write(int rows, OutputStream out) throws IOException {
        for (int number = 1; number <= rows; number++) {
            double[] row = row(number);
            StringBuilder line = new StringBuilder(10 * row.length);
            for (int k = 0; k < row.length; k++) {
                cell(row, k, line).append(k < width() ? ',' : '\n');
            }
            out.write(line.toString().getBytes(US_ASCII));
        }
    }

    StringBuilder cell(double[] row, int column, StringBuilder into) {
        return column >= numeric && column < width()
                ? into.append("level").append((int) row[column])
                : decimal(row[column], into);
    }

    /** With six decimals, which is about all that the peer's floats hold. */
    static StringBuilder decimal(double value, StringBuilder into) {
        long millionths = Math.round(Math.abs(value) * MILLION);
        int point =
                into.append(value < 0 ? "-" : "").append(millionths / MILLION).length();
        into.append(MILLION + millionths % MILLION).setCharAt(point, '.');
        return into;
    }
}
