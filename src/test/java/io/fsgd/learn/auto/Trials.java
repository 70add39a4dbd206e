package io.fsgd.learn.auto;

import io.fsgd.learn.ArrayRows;
import io.fsgd.learn.Component;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.Loss;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Trains and scores the auto learner through its public interface, on rows made by {@link Streams#row}. */
final class Trials {
    /** The labels that the targets of a model with several classes point to. */
    private static final List<String> CLASSES =
            IntStream.range(0, 100).mapToObj(k -> "C" + k).toList();

    private Trials() {}

    /** The ways in which rows reach a model. In the given order, the size of a batch changes nothing. */
    enum Feed {
        ONE_FILE(Order.DEFAULT, Integer.MAX_VALUE),
        HUNDREDS(Order.DEFAULT, 100),
        SINGLE_ROWS(Order.DEFAULT, 1),
        GIVEN_ORDER(Order.GIVEN, Integer.MAX_VALUE);

        private final Order order;
        private final int batch;

        Feed(Order order, int batch) {
            this.order = order;
            this.batch = batch;
        }

        Learner train(ModelSpec spec, List<double[]> rows) {
            Learner learner = Streams.learner("type=auto", spec);
            teach(learner, spec, rows);
            return learner;
        }

        /** Returns the warnings of the last batch. */
        List<String> teach(Learner learner, ModelSpec spec, List<double[]> rows) {
            List<String> warnings = List.of();
            for (int from = 0, to; from < rows.size(); from = to) {
                to = from + Math.min(batch, rows.size() - from);
                warnings = learner.learn(batch(spec, rows.subList(from, to), null), order);
            }
            return warnings;
        }
    }

    /** Features are numeric, unless they are called {@code at} (a timestamp) or their name starts with {@code kind}. */
    static ModelSpec spec(Loss loss, String... names) {
        return ModelSpec.of(Stream.of(names).map(Trials::feature).toList(), loss);
    }

    static Feature feature(String name) {
        return Feature.of(
                name,
                name.equals("at")
                        ? FeatureType.TIMESTAMP
                        : name.startsWith("kind") ? FeatureType.CATEGORICAL : FeatureType.NUMERIC);
    }

    static String[] numbered(int count) {
        return IntStream.range(0, count).mapToObj(k -> "x" + k).toArray(String[]::new);
    }

    static ModelSpec searchingPairs(ModelSpec spec) {
        return new ModelSpec(spec.features(), spec.loss(), spec.offset(), Interactions.AUTO, null);
    }

    /** As a file would give them: the batch names only the levels that it holds. Level {@code n} is called Ln. */
    static Rows batch(ModelSpec spec, List<double[]> rows, double[] frequencies) {
        int width = spec.features().size() + Rows.EXTRA;
        double[] cells = new double[rows.size() * width];
        for (int row = 0; row < rows.size(); row++) {
            System.arraycopy(rows.get(row), 0, cells, row * width, width);
        }
        List<List<String>> levels = new ArrayList<>();
        for (Feature feature : spec.features()) {
            List<String> names = new ArrayList<>();
            Map<Double, Integer> numbers = new HashMap<>();
            for (int at = levels.size(); at < cells.length && feature.type() == FeatureType.CATEGORICAL; at += width) {
                if (!Double.isNaN(cells[at])) {
                    if (numbers.putIfAbsent(cells[at], names.size()) == null) {
                        names.add("L" + (int) cells[at]);
                    }
                    cells[at] = numbers.get(cells[at]);
                }
            }
            levels.add(names);
        }
        return new ArrayRows(
                cells, levels, frequencies, spec.loss().name().equals("multinomial") ? CLASSES : List.of());
    }

    static double[] predict(Learner learner, ModelSpec spec, List<double[]> rows) {
        Predictor.Cursor cursor = learner.predictor().open(batch(spec, rows, null), null);
        return IntStream.range(0, rows.size())
                .mapToDouble(row -> cursor.predict(row).value)
                .toArray();
    }

    static double predictOne(Learner learner, ModelSpec spec, double... x) {
        return predict(learner, spec, List.of(Streams.row(Double.NaN, x)))[0];
    }

    /** The root mean square distance from the truth, on the link scale. */
    static double error(Learner learner, ModelSpec spec, List<double[]> rows, ToDoubleFunction<double[]> truth) {
        double[] predicted = predict(learner, spec, rows);
        double squares = 0;
        for (int row = 0; row < rows.size(); row++) {
            double error = spec.loss().link(predicted[row]) - truth.applyAsDouble(rows.get(row));
            squares += error * error;
        }
        return Math.sqrt(squares / rows.size());
    }

    static double target(double[] row) {
        return row[row.length - Rows.EXTRA + Rows.TARGET];
    }

    static Component component(Learner learner, String term) {
        return learner.predictor().components(term, 50).get(0);
    }

    static List<Component> pairs(Learner learner) {
        return learner.predictor().components(null, 2).stream()
                .filter(component -> component.type().equals("pair"))
                .toList();
    }

    /** The cell of a timestamp at the start of a day. */
    static double time(LocalDate date) {
        return 86_400.0 * (double) date.toEpochDay();
    }
}
