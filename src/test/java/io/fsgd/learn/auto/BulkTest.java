package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.numeric;
import static io.fsgd.learn.Streams.predict;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.Streams.rows;
import static io.fsgd.learn.auto.Waves.trained;
import static io.fsgd.learn.auto.Waves.wave;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.store.codec.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Large shuffled batches take their steps in blocks; in the given order, the same rows take one each. */
class BulkTest {
    private static final ModelSpec MIXED = ModelSpec.of(
            List.of(
                    Feature.of("x", FeatureType.NUMERIC),
                    Feature.cyclic("turn", 1),
                    Feature.of("kind", FeatureType.CATEGORICAL)),
            new SquaredLoss());

    private final Random random = new Random(1);

    private static double truth(double[] x) {
        return (Double.isNaN(x[0]) ? 2 : wave(x[0]) + (x[0] > 0.7 ? 0.5 : 0)) + wave(x[1] + 0.2) + x[2] % 3;
    }

    private List<double[]> mixed(int count, int firstLevel, int levels) {
        return draw(count, () -> {
            double[] x = {
                random.nextInt(20) == 0 ? Double.NaN : random.nextDouble(),
                random.nextDouble(),
                firstLevel + random.nextInt(levels)
            };
            return Streams.with(row(truth(x) + 0.3 * random.nextGaussian(), x), Rows.WEIGHT, random.nextInt(5));
        });
    }

    private static void assertAsGoodAsRowByRow(ModelSpec spec, List<double[]> data, ToDoubleFunction<double[]> truth) {
        Learner inBulk = trained(spec, data, Order.DEFAULT);
        Learner rowByRow = trained(spec, data, Order.GIVEN);
        List<double[]> test = data.subList(0, 5_000);

        assertThat(inBulk.observations()).isEqualTo(data.size());
        assertThat(Math.hypot(0.3, Waves.error(inBulk, test, truth)))
                .as("the RMSE on new rows")
                .isLessThan(1.002 * Math.hypot(0.3, Waves.error(rowByRow, test, truth)));
    }

    @Test
    void everyKindOfInputIsLearnedAsWell() {
        assertAsGoodAsRowByRow(MIXED, mixed(120_000, 0, 30), BulkTest::truth);
    }

    @Test
    void manyCopiesOfOneFeatureDoNotMakeABlockOvershoot() {
        List<double[]> data = draw(40_000, () -> {
            double[] x = new double[30];
            Arrays.fill(x, random.nextDouble());
            return row(wave(x[0]) + 0.3 * random.nextGaussian(), x);
        });

        assertAsGoodAsRowByRow(numeric(30), data, x -> wave(x[0]));
    }

    @Test
    void aBatchFromNewGroundIsLearnedAndTheOldIsKept() {
        Learner learner =
                trained(numeric(1), draw(40_000, () -> Waves.noisy(random, random.nextDouble(0.5))), Order.DEFAULT);

        learner.learn(rows(draw(10_000, () -> Waves.noisy(random, random.nextDouble(0.5, 1)))), Order.DEFAULT);

        assertThat(Waves.excess(learner)).isLessThan(1.01);
    }

    @Test
    void newLevelsAreLearnedAndARestartBetweenBatchesChangesNoBit() {
        Learner learner = trained(MIXED, mixed(40_000, 0, 3), Order.DEFAULT);
        Learner restarted = new AutoMethod().restore(MIXED, learner.state());
        List<double[]> late = new ArrayList<>(mixed(1_500, 0, 3));
        late.addAll(mixed(500, 5, 6));

        learner.learn(rows(late), Order.DEFAULT);
        restarted.learn(rows(late), Order.DEFAULT);

        assertThat(predict(learner, 0.5, 0.3, 8)).isCloseTo(2, within(0.2));
        assertThat(predict(learner, 0.5, 0.3, 9)).isCloseTo(0, within(0.2));
        assertThat(Arrays.mismatch(StateCodec.encode(restarted.state()), StateCodec.encode(learner.state())))
                .isEqualTo(-1);
    }
}
