package io.fsgd.bench.accuracy;

import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.paper.PaperMethods;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Scores the paper's learners, with {@code scaling: "auto"}, on the regression sets of a folder with a manifest. */
public final class PaperOnTables {
    private static final int SHUFFLES = 5;

    private PaperOnTables() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 1) {
            System.err.println("Give a folder that has a manifest.json.");
            System.exit(2);
        }
        Path folder = Path.of(args[0]);
        System.out.println("| Data set | Constant | mgcv | " + String.join(" | ", PaperMethods.TYPES) + " |");
        System.out.println("|---".repeat(3 + PaperMethods.TYPES.size()) + "|");
        for (JsonNode entry : JsonMapper.shared().readTree(folder.resolve("manifest.json"))) {
            if (entry.path("task").asString().equals("regression")) {
                System.out.println(line(DataSet.read(folder, entry)));
            }
        }
    }

    /** Each learner's mean RMSE over mgcv's, and the least share of the way from a constant to mgcv. */
    private static String line(DataSet data) {
        int size = data.rows().size();
        int[] training = IntStream.range(0, size).filter(i -> i % 5 != 4).toArray();
        Rows test = data.pick(IntStream.range(0, size).filter(i -> i % 5 == 4));
        double mean = IntStream.of(training)
                .mapToDouble(row -> data.target(data.rows(), row))
                .average()
                .orElseThrow();
        double constant = rmse(data, test, row -> mean);
        double mgcv = data.peer("mgcv");
        StringBuilder line = new StringBuilder(format("| `%s` | %s | %s |", data.name(), show(constant), show(mgcv)));
        for (String type : PaperMethods.TYPES) {
            DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
            for (int seed = 0; seed < SHUFFLES; seed++) {
                Shuffle shuffle = new Shuffle(training.length, seed);
                Learner learner = PaperMethods.parse(Map.of("type", type, "scaling", "auto"))
                        .create(ModelSpec.of(data.features(), data.loss()));
                learner.learn(
                        data.pick(IntStream.range(0, training.length).map(i -> training[shuffle.at(i)])), Order.GIVEN);
                Predictor.Cursor cursor = learner.predictor().open(test, null);
                errors.accept(rmse(data, test, row -> cursor.predict(row).value));
            }
            double covered = (constant - errors.getMax()) / (constant - mgcv);
            line.append(format(" %.2f (%.0f%%) |", errors.getAverage() / mgcv, 100 * covered));
        }
        return line.toString();
    }

    private static double rmse(DataSet data, Rows test, IntToDoubleFunction prediction) {
        return Math.sqrt(IntStream.range(0, test.size())
                .mapToDouble(row -> Math.pow(prediction.applyAsDouble(row) - data.target(test, row), 2))
                .average()
                .orElseThrow());
    }

    private static String show(double rmse) {
        return format(rmse < 1000 ? "%.3g" : "%,.0f", rmse);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
