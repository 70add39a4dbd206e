package io.fsgd.learn.auto;

import io.fsgd.learn.Component;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Streams;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Generated rows of {@code y = sin(2πx) + noise}, and ways to train and score the auto learner. */
final class Waves {
    static final double NOISE = 0.3;

    private Waves() {}

    static double wave(double turns) {
        return Math.sin(2 * Math.PI * turns);
    }

    static double[] noisy(Random random, double x) {
        return Streams.row(wave(x) + NOISE * random.nextGaussian(), x);
    }

    static List<double[]> draw(Random random, int count) {
        return Streams.draw(count, () -> noisy(random, random.nextDouble()));
    }

    static Learner create(ModelSpec spec) {
        return Streams.learner("type=auto", spec);
    }

    static Learner trained(ModelSpec spec, List<double[]> rows, Order order) {
        Learner learner = create(spec);
        learner.learn(Streams.rows(rows), order);
        return learner;
    }

    /** The RMSE to expect on new rows of the wave, noise included, as a multiple of the least possible. */
    static double excess(Learner learner, double... otherFeatures) {
        List<double[]> grid = IntStream.range(0, 200)
                .mapToObj(i -> {
                    double[] x = new double[1 + otherFeatures.length];
                    x[0] = (i + 0.5) / 200;
                    System.arraycopy(otherFeatures, 0, x, 1, otherFeatures.length);
                    return Streams.row(Double.NaN, x);
                })
                .toList();
        return Math.hypot(NOISE, error(learner, grid, row -> wave(row[0]))) / NOISE;
    }

    /** The root mean square distance from the truth, on the response scale. */
    static double error(Learner learner, List<double[]> rows, ToDoubleFunction<double[]> truth) {
        Predictor.Cursor cursor = learner.predictor().open(Streams.rows(rows), null);
        double squares = 0;
        for (int row = 0; row < rows.size(); row++) {
            double error = cursor.predict(row).value - truth.applyAsDouble(rows.get(row));
            squares += error * error;
        }
        return Math.sqrt(squares / rows.size());
    }

    static List<String> warnings(Learner learner, double... x) {
        Predictor.Cursor cursor = learner.predictor().open(Streams.rows(List.of(Streams.row(Double.NaN, x))), null);
        cursor.predict(0);
        return cursor.warnings();
    }

    static Component component(Learner learner, String term, int points) {
        return learner.predictor().components(term, points).get(0);
    }
}
