package io.fsgd.learn.watch;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.Streams.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.learn.metrics.Drift;
import io.fsgd.store.codec.StateCodec;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DriftTest {
    private static final ModelSpec SPEC = ModelSpec.of(
            List.of(
                    Feature.of("normal", FeatureType.NUMERIC),
                    Feature.of("skewed", FeatureType.NUMERIC),
                    Feature.of("flag", FeatureType.NUMERIC),
                    Feature.of("slow", FeatureType.NUMERIC),
                    Feature.of("counter", FeatureType.NUMERIC),
                    Feature.cyclic("hour", 24),
                    Feature.of("time", FeatureType.TIMESTAMP),
                    Feature.of("kind", FeatureType.CATEGORICAL),
                    Feature.of("shop", FeatureType.CATEGORICAL),
                    Feature.of("customer", FeatureType.CATEGORICAL)),
            new SquaredLoss());

    /** A stream that does not drift, though some of its features are serially correlated or always rise. */
    private static final class Steady {
        private final SplittableRandom random;
        private double slow;
        private int count;

        Steady(int seed) {
            random = new SplittableRandom(seed);
        }

        List<double[]> next(int rows) {
            return draw(rows, () -> {
                slow = 0.95 * slow + random.nextGaussian();
                count++;
                return row(
                        0,
                        random.nextGaussian(),
                        random.nextDouble() < 0.1 ? Double.NaN : Math.exp(2 * random.nextGaussian()),
                        random.nextDouble() < 0.02 ? 1 : 0,
                        slow,
                        count,
                        count % 24,
                        3600.0 * count,
                        random.nextInt(3),
                        random.nextInt(50),
                        random.nextInt(2000));
            });
        }
    }

    record Change(String feature, String how, int rows, DoubleUnaryOperator change) {
        @Override
        public String toString() {
            return feature + " " + how;
        }
    }

    static List<Change> changes() {
        return List.of(
                new Change("normal", "shifts by one standard deviation", 1000, x -> x + 1),
                new Change("normal", "spreads", 1000, x -> 2.5 * x),
                new Change("normal", "sticks", 300, x -> 0),
                new Change("skewed", "changes its unit", 300, x -> 1000 * x),
                new Change("slow", "changes its origin", 1000, x -> x + 273),
                new Change("time", "goes missing", 300, x -> Double.NaN),
                new Change("kind", "loses a level", 1000, x -> Math.min(x, 1)),
                new Change("shop", "is spelled anew", 1000, x -> x + 50));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void onlyTheFeatureThatChangedIsNamed(Change change) {
        Steady stream = new Steady(1);
        FeatureSamples samples = new FeatureSamples(SPEC);
        samples.add(rows(stream.next(20_000)));
        int cell = SPEC.features().stream().map(Feature::name).toList().indexOf(change.feature());
        List<double[]> changed = stream.next(change.rows());
        changed.forEach(row -> row[cell] = change.change().applyAsDouble(row[cell]));
        samples.add(rows(changed));

        assertThat(DriftCheck.run(samples)).extracting(Drift::feature).containsExactly(change.feature());
    }

    /** With -Dseeds=1000 this measures the rate that docs/modelling.md gives. */
    @Test
    void steadyStreamsRaiseNoMoreAlarmsThanStated() {
        int looks = 0;
        int alarms = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 25); seed++) {
            Steady stream = new Steady(seed);
            FeatureSamples samples = new FeatureSamples(SPEC);
            for (int batch = 0; batch < 20; batch++, looks++) {
                samples.add(rows(stream.next(Math.min(1024, 150 << batch))));
                alarms += DriftCheck.run(samples).isEmpty() ? 0 : 1;
            }
        }
        System.out.println(alarms + " false alarms in " + looks + " looks at steady streams");
        assertThat((double) alarms).isLessThanOrEqualTo(DriftCheck.FALSE_ALARM_RATE * looks);
    }

    @Test
    void batchSplitsRestartsAndQuestionsChangeNoBit() {
        List<double[]> all = new Steady(1).next(9000);
        FeatureSamples whole = new FeatureSamples(SPEC);
        whole.add(rows(all));

        SplittableRandom random = new SplittableRandom(1);
        FeatureSamples split = new FeatureSamples(SPEC);
        for (int from = 0, to; from < all.size(); from = to) {
            to = Math.min(all.size(), from + (random.nextInt(20) == 0 ? 1500 : 1 + random.nextInt(7)));
            FeatureSamples frozen = split.frozen();
            double[] before = frozen.values(0);
            split.add(rows(all.subList(from, to)));
            assertThat(frozen.values(0)).isEqualTo(before);
            split = random.nextBoolean() ? split : new FeatureSamples(SPEC, split.state());
        }
        assertThat(StateCodec.encode(split.state())).isEqualTo(StateCodec.encode(whole.state()));
    }

    @Test
    void aFeatureThatIsAddedIsWatchedFromThenOn() {
        SplittableRandom random = new SplittableRandom(1);
        Feature old = Feature.of("old", FeatureType.NUMERIC);
        ModelSpec spec = ModelSpec.of(List.of(old), new SquaredLoss());
        FeatureSamples before = new FeatureSamples(spec);
        before.add(rows(draw(100_000, () -> row(0, random.nextDouble()))));

        FeatureSamples samples =
                before.withFeatures(spec.withFeatures(List.of(Feature.of("new", FeatureType.NUMERIC), old)));
        assertThat(DriftCheck.run(samples)).isEmpty();
        samples.add(rows(draw(5000, () -> row(0, 5 + random.nextDouble(), random.nextDouble()))));
        assertThat(DriftCheck.run(samples)).isEmpty();
        samples.add(rows(draw(1000, () -> row(0, random.nextDouble(), random.nextDouble()))));
        assertThat(DriftCheck.run(samples)).extracting(Drift::feature).containsExactly("new");
    }

    /** A default method that was not passed on would hide what the learner inside does. */
    @Test
    void theWatchPassesOnEveryMethod() {
        assertThat(Arrays.stream(WatchedLearner.class.getDeclaredMethods()).map(Method::getName))
                .containsAll(declared(Learner.class));
        assertThat(Arrays.stream(WatchedMethod.class.getDeclaredMethods()).map(Method::getName))
                .containsAll(declared(io.fsgd.learn.Method.class));
    }

    private static List<String> declared(Class<?> type) {
        return Arrays.stream(type.getMethods()).map(Method::getName).toList();
    }
}
