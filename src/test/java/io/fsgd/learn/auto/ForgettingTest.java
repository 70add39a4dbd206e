package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.predict;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Waves.trained;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Forgetting;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForgettingTest {
    private final Random random = new Random(1);
    private double level;

    private static ModelSpec forgetting(int horizon, Double halfLife) {
        return new ModelSpec(
                Streams.numeric(1).features(),
                new SquaredLoss(),
                null,
                Interactions.NONE,
                new Forgetting(horizon, halfLife));
    }

    @ParameterizedTest
    @CsvSource({"1,, 600", "24,, 600", "24,, 10000", "1, 50, 600", "1, 50, 10000"})
    void aCurveThatTurnsOverIsFollowed(int horizon, Double halfLife, int before) {
        List<double[]> old =
                Waves.draw(random, before).stream().map(r -> row(-r[1], r[0])).toList();
        Learner learner = trained(forgetting(horizon, halfLife), old, Order.DEFAULT);

        learner.learn(Streams.rows(Waves.draw(random, 1_000)), Order.DEFAULT);

        assertThat(Waves.excess(learner)).isLessThan(1.15);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 24, 1_000})
    void aStreamThatDoesNotDriftLosesLittle(int horizon) {
        assertThat(Waves.excess(trained(forgetting(horizon, null), Waves.draw(random, 20_000), Order.DEFAULT)))
                .isLessThan(1.02);
    }

    @ParameterizedTest
    @ValueSource(doubles = {20, 500, 5_000})
    void afterOneHalfLifeTheOldRowsCountAboutHalf(double halfLife) {
        Learner learner = trained(
                forgetting(1, halfLife),
                draw((int) (10 * halfLife), () -> row(0.1 * random.nextGaussian(), random.nextDouble())),
                Order.DEFAULT);

        learner.learn(
                Streams.rows(draw((int) halfLife, () -> row(1 + 0.1 * random.nextGaussian(), random.nextDouble()))),
                Order.DEFAULT);

        assertThat(predict(learner, 0.5)).isCloseTo(0.5, within(0.15));
    }

    /** The noise has a memory of about ten rows: of use one row ahead, and misleading two hundred ahead. */
    @Test
    void theHorizonDecidesWhetherTheLatestErrorsAreFollowed() {
        List<double[]> data = draw(20_000, () -> {
            level = 0.9 * level + 0.2 * random.nextGaussian();
            return row(level, random.nextDouble());
        });
        List<double[]> high = draw(5, () -> row(1, random.nextDouble()));
        Learner near = trained(forgetting(1, null), data, Order.DEFAULT);
        Learner far = trained(forgetting(200, null), data, Order.DEFAULT);

        near.learn(Streams.rows(high), Order.DEFAULT);
        far.learn(Streams.rows(high), Order.DEFAULT);

        assertThat(predict(near, 0.5)).isGreaterThan(0.7);
        assertThat(predict(far, 0.5)).isLessThan(0.2);
    }
}
