package io.fsgd.learn.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.NegativeBinomialLoss;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.learn.loss.TweedieLoss;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The model is given the true mean here, so that only the intervals are tested. */
class IntervalsTest {
    private final SplittableRandom random = new SplittableRandom(1);

    /** Targets whose logarithmic mean rises from {@code least} by 3 along the one input. */
    record Source(
            String name, Loss loss, double least, double most90, ToDoubleBiFunction<SplittableRandom, Double> draw) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static int poisson(SplittableRandom random, double mean) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }

    /** A dispersion of one half. */
    private static double negativeBinomial(SplittableRandom random, double mean) {
        return poisson(random, mean * (random.nextExponential() + random.nextExponential()) / 2);
    }

    /** A Poisson number of exponential amounts, which has a variance power of 1.5. */
    private static double tweedie(SplittableRandom random, double mean) {
        double sum = 0;
        for (int left = poisson(random, Math.sqrt(mean)); left > 0; left--) {
            sum += Math.sqrt(mean) * random.nextExponential();
        }
        return sum;
    }

    /** Whole numbers and a mass at zero cannot be cut at any share, so these cover more than is asked. */
    static List<Source> sources() {
        return List.of(
                new Source("large counts", new NegativeBinomialLoss(1), 2, 0.93, IntervalsTest::negativeBinomial),
                new Source("small counts", new NegativeBinomialLoss(1), -1, 0.96, IntervalsTest::negativeBinomial),
                new Source("few zeros", new TweedieLoss(1.5), 1, 0.92, IntervalsTest::tweedie),
                new Source("many zeros", new TweedieLoss(1.5), -4, 0.92, IntervalsTest::tweedie));
    }

    @ParameterizedTest
    @MethodSource("sources")
    void intervalsWithZerosCoverWhatIsAskedAtLowAndHighPredictions(Source source) {
        Intervals learning = new Intervals(source.loss(), 1, Double.POSITIVE_INFINITY);
        for (int row = 0; row < 20_000; row++) {
            double x = random.nextDouble();
            double y = source.draw().applyAsDouble(random, Math.exp(source.least() + 3 * x));
            if (learning.wants(y)) {
                learning.record(new double[] {Intervals.place(x)}, y, source.least() + 3 * x);
            }
        }
        Calibration.Level level = new Intervals(source.loss(), 1, Double.POSITIVE_INFINITY, learning.state())
                .calibration()
                .at(0.9);

        for (double from : new double[] {0, 1 / 3.0, 2 / 3.0}) {
            int covered = 0;
            for (int row = 0; row < 4000; row++) {
                double x = from + random.nextDouble() / 3;
                Prediction prediction = enclosed(level, source.loss(), source.least() + 3 * x, 0, x);
                double y = source.draw().applyAsDouble(random, prediction.value);
                covered += prediction.lower <= y && y <= prediction.upper ? 1 : 0;
            }
            assertThat(covered / 4000.0).isBetween(0.87, source.most90());
        }
    }

    @Test
    void extraVarianceAddsToThatOfTheNoise() {
        Calibration.Level level = heteroscedastic().calibration().at(0.9);
        Prediction near = enclosed(level, new SquaredLoss(), 0, 0, 0.5, 0.5);
        Prediction far = enclosed(level, new SquaredLoss(), 0, 16, 0.5, 0.5);

        assertThat(far.upper).isCloseTo(Math.hypot(near.upper, 4 * 1.6449), within(0.02));
        assertThat(far.lower).isCloseTo(-Math.hypot(near.lower, 4 * 1.6449), within(0.02));
    }

    @Test
    void inputsThatAreAddedOrMovedLeaveTheWidthsAsTheyWere() {
        Intervals before = heteroscedastic();
        Calibration.Level moved =
                before.withInputs(new int[] {1, -1, 0}).calibration().at(0.9);

        for (double x : new double[] {0.1, 0.9}) {
            assertThat(enclosed(moved, new SquaredLoss(), 0, 0, 0.5, 0.3, x).upper)
                    .isCloseTo(
                            enclosed(before.calibration().at(0.9), new SquaredLoss(), 0, 0, x, 0.5).upper,
                            within(1e-9));
        }
    }

    @Test
    void afterAnInputIsDroppedTheIntervalsWarnUntilTheyFitTheLargerErrors() {
        Intervals intervals = heteroscedastic().withInputs(new int[] {1});
        assertThat(intervals.calibration().at(0.9).warnings())
                .singleElement()
                .asString()
                .contains("dropped");

        for (int row = 0; row < 500; row++) {
            double y = 10 * random.nextGaussian();
            if (intervals.wants(y)) {
                intervals.record(new double[] {Intervals.place(random.nextDouble())}, y, 0);
            }
        }
        Calibration.Level level = intervals.calibration().at(0.9);
        assertThat(level.warnings()).isEmpty();
        assertThat(enclosed(level, new SquaredLoss(), 0, 0, 0.5).upper).isCloseTo(16.4, within(3.0));
    }

    /** The noise grows with the first of two inputs. */
    private Intervals heteroscedastic() {
        Intervals intervals = new Intervals(new SquaredLoss(), 2, Double.POSITIVE_INFINITY);
        for (int row = 0; row < 5000; row++) {
            double x = random.nextDouble();
            double y = (0.5 + 3 * x) * random.nextGaussian();
            if (intervals.wants(y)) {
                intervals.record(new double[] {Intervals.place(x), Intervals.place(random.nextDouble())}, y, 0);
            }
        }
        return intervals;
    }

    private static Prediction enclosed(Calibration.Level level, Loss loss, double eta, double variance, double... x) {
        Prediction prediction = new Prediction(0);
        prediction.value = loss.response(eta);
        level.enclose(prediction, Arrays.stream(x).map(Intervals::place).toArray(), eta, variance);
        return prediction;
    }
}
