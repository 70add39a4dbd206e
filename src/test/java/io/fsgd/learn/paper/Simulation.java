package io.fsgd.learn.paper;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One setting of the paper's experiments: a sum of fourth Bernoulli polynomials, under uniform noise.
 *
 * @param settings the learner, as {@link Streams#method} reads it
 */
public record Simulation(String settings, int p, Design design) {
    private static final int TEST_POINTS = 2_000;
    private static final int BATCH_ROWS = 10_000;

    /** How the features are drawn, and how large the noise is. */
    public enum Design {
        UNIFORM,
        /** Each feature is the mean of two uniform numbers, of which it shares one with each neighbour. */
        DEPENDENT,
        /** Uniform on [0.25, 0.75], with ten times the noise. */
        MIDDLE
    }

    public static double bernoulli(double x) {
        return x * x * (1 - x) * (1 - x) - 1.0 / 30;
    }

    /** The paper adds 5 in its additive experiments, and nothing in those on one feature. */
    public double truth(double[] row) {
        return (p > 1 ? 5 : 0)
                + Arrays.stream(row, 0, p).map(Simulation::bernoulli).sum();
    }

    /** Rows whose cell {@code p} is the target. */
    public List<double[]> draw(SplittableRandom random, int count) {
        return Streams.draw(count, () -> {
            double[] u = random.doubles(p).toArray();
            double[] x = new double[p];
            Arrays.setAll(x, k -> switch (design) {
                case UNIFORM -> u[k];
                case DEPENDENT -> (u[(k + p - 1) % p] + u[k]) / 2;
                case MIDDLE -> 0.25 + u[k] / 2;
            });
            return Streams.row(truth(x) + (design == Design.MIDDLE ? 0.2 : 0.02) * random.nextDouble(-1, 1), x);
        });
    }

    /** The squared distance from the truth after each of some rising numbers of rows, as a mean over seeded runs. */
    public double[] errors(int runs, int... rows) {
        List<double[]> all = IntStream.range(0, runs)
                .parallel()
                .mapToObj(seed -> run(seed, rows))
                .toList();
        double[] means = new double[rows.length];
        Arrays.setAll(means, i -> all.stream().mapToDouble(run -> run[i]).sum() / runs);
        return means;
    }

    public double error(Learner learner, List<double[]> test) {
        Predictor.Cursor cursor = learner.predictor().open(Streams.rows(test), null);
        return IntStream.range(0, test.size())
                        .mapToDouble(i -> Math.pow(cursor.predict(i).value - truth(test.get(i)), 2))
                        .sum()
                / test.size();
    }

    private double[] run(int seed, int[] rows) {
        SplittableRandom random = new SplittableRandom(seed);
        List<double[]> test = draw(random, TEST_POINTS);
        Learner learner = Streams.learner(settings, Streams.numeric(p));
        double[] errors = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            while (learner.observations() < rows[i]) {
                int count = (int) Math.min(BATCH_ROWS, rows[i] - learner.observations());
                learner.learn(Streams.rows(draw(random, count)), Order.GIVEN);
            }
            errors[i] = error(learner, test);
        }
        return errors;
    }
}
