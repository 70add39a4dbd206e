package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.Component;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.auto.Trials.Feed;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.store.codec.StateCodec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches of several blocks, most of whose rows are summarised and never solved exactly. */
class LongBatchTest {
    private static final double NOISE = 0.5;

    private final Random random = new Random(1);

    private static double waves(double[] x) {
        return Math.sin(2 * x[0]) + Math.sin(3 * x[1]) + Math.sin(5 * x[2]) + Math.sin(7 * x[3]);
    }

    /** All features share this part of their value. */
    private List<double[]> rows(int count, int width, double shared, ToDoubleFunction<double[]> truth) {
        return draw(count, () -> {
            double common = shared * random.nextDouble();
            double[] x = random.doubles(width)
                    .map(own -> common + (1 - shared) * own)
                    .toArray();
            return row(truth.applyAsDouble(x) + NOISE * random.nextGaussian(), x);
        });
    }

    /** The squared error in units of what one fitted coefficient costs, which is the noise's variance over the rows. */
    private double coefficientsLost(Learner learner, ModelSpec spec, double shared) {
        List<double[]> fresh = rows(5000, spec.features().size(), shared, LongBatchTest::waves);
        double error = Trials.error(learner, spec, fresh, LongBatchTest::waves);
        return error * error / (NOISE * NOISE) * (double) learner.observations();
    }

    /** Least squares with a line for each feature and 16 functions for each wave would lose 140. */
    @Test
    void manyCorrelatedFeaturesAreLearnedAsWellAsInOneSolve() {
        ModelSpec spec = Streams.numeric(80);

        Learner learner = Feed.ONE_FILE.train(spec, rows(120_000, 80, 0.6, LongBatchTest::waves));

        assertThat(coefficientsLost(learner, spec, 0.6)).isLessThan(200);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 6})
    void theOrderOfTheFileDoesNotMatter(int sortedBy) {
        ModelSpec spec = Streams.numeric(6);
        List<double[]> sorted = rows(600_000, 6, 0, LongBatchTest::waves).stream()
                .sorted(Comparator.comparingDouble(row -> row[sortedBy]))
                .toList();
        Learner learner = Streams.learner("type=auto", spec);

        assertThat(Feed.ONE_FILE.teach(learner, spec, sorted)).isEmpty();
        assertThat(coefficientsLost(learner, spec, 0)).isLessThan(200);
    }

    @Test
    void theErrorsOfAnEarlyFitAreNotTakenForPairs() {
        ModelSpec spec = Trials.searchingPairs(Streams.numeric(10));
        List<double[]> rows = rows(400_000, 10, 0, x -> waves(x) + 3 * x[0] * x[1] + 2 * Math.abs(x[2] - x[3]));

        assertThat(Trials.pairs(Feed.ONE_FILE.train(spec, rows)))
                .extracting(Component::term)
                .containsExactlyInAnyOrder("x0:x1", "x2:x3");
    }

    /** The pair adds half a percent to the noise's variance, in 900 cells. */
    @Test
    void aFinePairThatNoSingleBlockShowsIsFound() {
        ModelSpec spec = Trials.searchingPairs(Trials.spec(new SquaredLoss(), "kindA", "kindB", "x"));
        double[] effects = random.doubles(900, -0.12, 0.12).toArray();
        List<double[]> rows = draw(600_000, () -> {
            int cell = random.nextInt(900);
            int a = cell / 30;
            return row(effects[cell] + random.nextGaussian(), a, cell % 30, random.nextDouble());
        });

        assertThat(Trials.pairs(Feed.ONE_FILE.train(spec, rows)))
                .extracting(Component::term)
                .containsExactly("kindA:kindB");
    }

    @Test
    void inTheGivenOrderSplitsAndRestartsChangeNoBitOfALongStream() {
        ModelSpec spec = Trials.searchingPairs(Streams.numeric(4));
        List<double[]> rows = rows(100_000, 4, 0.3, x -> waves(x) + x[0] * x[3]).stream()
                .map(row -> random.nextInt(10) == 0 ? Streams.with(row, Rows.WEIGHT, 0) : row)
                .toList();
        Learner restarted = Streams.learner("type=auto", spec);
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + 1 + random.nextInt(12_000));
            restarted = new AutoMethod().restore(spec, StateCodec.decode(StateCodec.encode(restarted.state())));
            restarted.learn(Streams.rows(rows.subList(from, to)), Order.GIVEN);
        }
        byte[] whole =
                StateCodec.encode(Streams.trained("type=auto", spec, rows).state());

        assertThat(Arrays.mismatch(StateCodec.encode(restarted.state()), whole)).isEqualTo(-1);
    }
}
