package io.fsgd.bench.accuracy;

import io.fsgd.learn.ArrayRows;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Forgetting;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Rows;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.Losses;
import io.fsgd.table.Batch;
import io.fsgd.table.Limits;
import io.fsgd.table.ReadOptions;
import io.fsgd.table.Schema;
import io.fsgd.table.TableReader;
import io.fsgd.table.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** One entry of a folder's manifest, with its rows as the service's reader gives them. */
record DataSet(JsonNode entry, List<Feature> features, Loss loss, Rows rows) {
    private static final double TWEEDIE_POWER = 1.5;

    static DataSet read(Path folder, JsonNode entry) throws IOException {
        List<Feature> features = new ArrayList<>();
        for (FeatureType type : List.of(FeatureType.NUMERIC, FeatureType.CATEGORICAL)) {
            entry.path(type.label()).forEach(name -> features.add(Feature.of(name.asString(), type)));
        }
        Loss loss = lossOf(entry.path("task").asString());
        Schema schema = new Schema(
                features,
                Map.of(),
                entry.path("target").asString(),
                null,
                entry.path("offset").asString(null),
                loss,
                entry.path("positive").asString(null),
                Schema.Purpose.OBSERVATIONS,
                null);
        Path plain =
                folder.resolve(entry.path(entry.has("file") ? "file" : "name").asString() + ".csv");
        try (InputStream body = Files.newInputStream(Files.exists(plain) ? plain : Path.of(plain + ".gz"));
                Batch batch = new TableReader(Limits.DEFAULT)
                        .read(new Upload(body, null, null), schema, ReadOptions.DEFAULT)) {
            return new DataSet(entry, features, loss, copy(batch, features.size(), IntStream.range(0, batch.size())));
        }
    }

    String name() {
        return entry.path("name").asString();
    }

    ModelSpec spec(Interactions interactions, Forgetting forgetting) {
        return new ModelSpec(features, loss, entry.path("offset").asString(null), interactions, forgetting);
    }

    /** How many fifths of the rows are held out, one after another. */
    int folds() {
        return entry.path("folds").asInt(1);
    }

    /** What is added to both sides of a ratio of losses, so that losses near zero do not rule a mean of ratios. */
    double floor() {
        return entry.path("floor").asDouble(0);
    }

    Rows pick(IntStream numbers) {
        return copy(rows, features.size(), numbers);
    }

    double target(Rows picked, int row) {
        double[] cells = new double[features.size() + Rows.EXTRA];
        picked.read(row, cells, 0);
        return cells[features.size() + Rows.TARGET];
    }

    /** The least loss of some peers; NaN if the manifest has none of them. */
    double peer(String... names) {
        return List.of(names).stream()
                .filter(entry.path("peers")::has)
                .mapToDouble(name -> entry.path("peers").path(name).asDouble())
                .min()
                .orElse(Double.NaN);
    }

    private static Loss lossOf(String task) {
        return switch (task) {
            case "regression" -> Losses.of("squared", null, null);
            case "binary" -> Losses.of("logistic", null, null);
            case "count" -> Losses.of("poisson", null, null);
            case "multiclass" -> Losses.of("multinomial", null, null);
            case "tweedie" -> Losses.of("tweedie", null, null, TWEEDIE_POWER);
            default -> throw new IllegalArgumentException("The manifest has the unknown task '" + task + "'.");
        };
    }

    private static Rows copy(Rows from, int features, IntStream numbers) {
        int[] picked = numbers.toArray();
        int width = features + Rows.EXTRA;
        double[] cells = new double[picked.length * width];
        for (int i = 0; i < picked.length; i++) {
            from.read(picked[i], cells, i * width);
        }
        List<List<String>> levels =
                IntStream.range(0, features).mapToObj(from::levels).toList();
        return new ArrayRows(cells, levels, null, from.classes());
    }
}
