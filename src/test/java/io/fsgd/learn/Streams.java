package io.fsgd.learn;

import io.fsgd.learn.auto.AutoMethod;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.learn.paper.PaperMethods;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Short ways to define learners and feed them. */
public final class Streams {
    /** Level {@code n} of any categorical feature is called {@code Ln}. */
    private static final List<String> LEVELS =
            IntStream.range(0, 2100).mapToObj(n -> "L" + n).toList();

    private Streams() {}

    /** Reads settings such as {@code "type=fsgd a=3 stepCap=false"}. */
    public static Method method(String settings) {
        Map<String, Object> learner = new LinkedHashMap<>();
        for (String setting : settings.split(" ", -1)) {
            String value = setting.substring(setting.indexOf('=') + 1);
            Object typed = value.matches("true|false") ? Boolean.valueOf(value) : value;
            learner.put(
                    setting.substring(0, setting.indexOf('=')),
                    value.matches("-?\\d.*") ? Double.valueOf(value) : typed);
        }
        return settings.equals("type=auto") ? new AutoMethod() : PaperMethods.parse(learner);
    }

    /** Squared loss on the numeric features x0, x1 and so on. */
    public static ModelSpec numeric(int p) {
        return ModelSpec.of(
                IntStream.range(0, p)
                        .mapToObj(k -> Feature.of("x" + k, FeatureType.NUMERIC))
                        .toList(),
                new SquaredLoss());
    }

    public static Learner learner(String settings, ModelSpec spec) {
        Method method = method(settings);
        method.check(spec);
        return method.create(spec);
    }

    /** The cells of a row with weight 1 and no offset. */
    public static double[] row(double y, double... x) {
        double[] cells = Arrays.copyOf(x, x.length + Rows.EXTRA);
        cells[x.length + Rows.TARGET] = y;
        cells[x.length + Rows.WEIGHT] = 1;
        cells[x.length + Rows.SERVED] = Double.NaN;
        return cells;
    }

    /** The row, with one of its {@link Rows#EXTRA} cells set. */
    public static double[] with(double[] row, int cell, double value) {
        double[] copy = row.clone();
        copy[row.length - Rows.EXTRA + cell] = value;
        return copy;
    }

    public static List<double[]> draw(int count, Supplier<double[]> row) {
        return Stream.generate(row).limit(count).toList();
    }

    public static Rows rows(List<double[]> rows) {
        int width = rows.get(0).length;
        double[] cells = new double[rows.size() * width];
        for (int row = 0; row < rows.size(); row++) {
            System.arraycopy(rows.get(row), 0, cells, row * width, width);
        }
        return new ArrayRows(cells, Collections.nCopies(width - Rows.EXTRA, LEVELS));
    }

    public static Learner trained(String settings, ModelSpec spec, List<double[]> rows) {
        Learner learner = learner(settings, spec);
        learner.learn(rows(rows), Order.GIVEN);
        return learner;
    }

    public static double predict(Learner learner, double... x) {
        return learner.predictor().open(rows(List.of(row(Double.NaN, x))), null).predict(0).value;
    }
}
