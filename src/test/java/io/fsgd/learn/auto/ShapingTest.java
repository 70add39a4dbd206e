package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Trials.predictOne;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Interactions;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Shaping;
import io.fsgd.learn.Shaping.Fixed;
import io.fsgd.learn.Shaping.Shape;
import io.fsgd.learn.auto.Trials.Feed;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Claims by age and area. The young have twice the rate, and area L1 one and a half times. */
class ShapingTest {
    private static final Shaping BANDS = new Shaping(Shape.AUTO, List.of(0.0, 25.0, 40.0, 60.0), null);
    private static final Shaping AREAS =
            new Shaping(Shape.AUTO, List.of(), new Fixed(List.of(), List.of("L1", "L7"), List.of(Math.log(1.2), 1.0)));

    private final Random random = new Random(Long.getLong("fsgd.seed", 1));

    private static ModelSpec model(Shaping age, Shaping area, Interactions pairs, Integer keepRows) {
        return new ModelSpec(
                List.of(Trials.feature("age").with(age), Trials.feature("kind").with(area)),
                Family.POISSON.loss(),
                null,
                pairs,
                null,
                null,
                keepRows);
    }

    private static ModelSpec model(Shaping age, Shaping area, Integer keepRows) {
        return model(age, area, Interactions.AUTO, keepRows);
    }

    private List<double[]> policies(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new double[] {18 + 62 * random.nextDouble(), random.nextInt(3)})
                .map(x -> row(Family.POISSON.draw(random, Math.log((x[0] < 25 ? 4 : 2) * (x[1] == 1 ? 1.5 : 1))), x))
                .toList();
    }

    private static void assertBalanced(Learner learner, ModelSpec spec, List<double[]> rows) {
        assertThat(Arrays.stream(Trials.predict(learner, spec, rows)).sum()
                        / rows.stream().mapToDouble(Trials::target).sum())
                .isCloseTo(1, within(0.01));
    }

    /** Half of the rows come before the change, and it is saved and restored before the rest. */
    private static Learner reshaped(ModelSpec spec, List<double[]> rows, Feed feed) {
        Learner learner = feed.train(
                        model(Shaping.NONE, Shaping.NONE, spec.keepRows()), rows.subList(0, rows.size() / 2))
                .withFeatures(spec);
        learner = new AutoMethod().restore(spec, learner.state());
        feed.teach(learner, spec, rows.subList(rows.size() / 2, rows.size()));
        return learner;
    }

    @ParameterizedTest
    @CsvSource({"ONE_FILE, 100000", "HUNDREDS, 100000", "HUNDREDS, 4000"})
    void bandsAreFlatInsideAndStepAtTheirBreaks(Feed feed, int keepRows) {
        ModelSpec spec = model(BANDS, Shaping.NONE, keepRows);
        List<double[]> rows = policies(20_000);

        for (Learner learner : List.of(feed.train(spec, rows), reshaped(spec, rows, feed))) {
            double young = predictOne(learner, spec, 18.5, 0);
            assertThat(predictOne(learner, spec, Math.nextDown(25.0), 0)).isEqualTo(young);
            assertThat(predictOne(learner, spec, 0, 0)).isEqualTo(young);
            assertThat(young / predictOne(learner, spec, 25, 0)).isCloseTo(2, within(0.15));
            assertThat(predictOne(learner, spec, 39.9, 0)).isEqualTo(predictOne(learner, spec, 25, 0));
            assertBalanced(learner, spec, rows);
        }
    }

    @ParameterizedTest
    @CsvSource({"ONE_FILE, 100000", "HUNDREDS, 100000", "HUNDREDS, 4000"})
    void fixedLevelsStayAndTheRestIsFittedAroundThem(Feed feed, int keepRows) {
        ModelSpec spec = model(Shaping.NONE, AREAS, keepRows);
        List<double[]> rows = policies(20_000);

        for (Learner learner : List.of(feed.train(spec, rows), reshaped(spec, rows, feed))) {
            double base = predictOne(learner, spec, 50, 0);
            assertThat(predictOne(learner, spec, 50, 1) / base).isCloseTo(1.2, within(1e-12));
            assertThat(predictOne(learner, spec, 50, 7) / base).isCloseTo(Math.E, within(1e-12));
            assertThat(predictOne(learner, spec, 50, 2)).isEqualTo(base);
            assertBalanced(learner, spec, rows);
        }
    }

    @Test
    void aFixedCurveIsLinearBetweenItsPointsOrConstantInItsBands() {
        Fixed points = new Fixed(List.of(20.0, 30.0, 70.0), List.of(), List.of(0.5, 0.1, -0.3));
        ModelSpec lines = model(new Shaping(Shape.AUTO, List.of(), points), Shaping.NONE, 4000);
        ModelSpec bands = model(new Shaping(Shape.AUTO, List.of(25.0, 60.0), points), Shaping.NONE, 4000);
        List<double[]> rows = policies(20_000);
        Learner withLines = reshaped(lines, rows, Feed.HUNDREDS);
        Learner withBands = reshaped(bands, rows, Feed.HUNDREDS);

        assertThat(Math.log(predictOne(withLines, lines, 25, 0) / predictOne(withLines, lines, 99, 0)))
                .isCloseTo(0.6, within(1e-12));
        assertThat(Math.log(predictOne(withBands, bands, 24, 0) / predictOne(withBands, bands, 59, 0)))
                .isCloseTo(0.4, within(1e-12));
        assertBalanced(withLines, lines, rows);
        assertBalanced(withBands, bands, rows);
    }

    private static List<String> warnings(Learner learner, ModelSpec spec, double... x) {
        Predictor.Cursor cursor = learner.predictor().open(Trials.batch(spec, List.of(row(0, x)), null), null);
        cursor.predict(0);
        return cursor.warnings();
    }

    @Test
    void anEmptyBandAndAnUnlistedLevelAreNamed() {
        ModelSpec spec = model(new Shaping(Shape.AUTO, List.of(10.0, 25.0, 100.0, 200.0), null), AREAS, null);
        Learner learner = Feed.ONE_FILE.train(spec, policies(3000));

        for (double age : new double[] {9, 100, 150, 200, 999}) {
            assertThat(warnings(learner, spec, age, 1))
                    .singleElement()
                    .asString()
                    .contains("'age' lies in a band that holds none");
        }
        for (double age : new double[] {10, 24.9, 25, 99.9}) {
            assertThat(warnings(learner, spec, age, 1)).isEmpty();
        }
        assertThat(warnings(learner, spec, 50, 5)).singleElement().asString().contains("the effect 0 was used");
    }

    @Test
    void aCurveThatIsFreedAgainIsLearnedAgain() {
        ModelSpec free = model(Shaping.NONE, Shaping.NONE, null);
        Learner learner =
                Feed.ONE_FILE.train(model(BANDS, AREAS, null), policies(20_000)).withFeatures(free);

        assertThat(predictOne(learner, free, 50, 1) / predictOne(learner, free, 50, 0))
                .isCloseTo(1.5, within(0.07));
    }

    @Test
    void aLineIsStraightAndASmoothCurveHasNoStep() {
        List<double[]> rows = policies(20_000);
        ModelSpec line = model(new Shaping(Shape.LINEAR, List.of(), null), Shaping.NONE, null);
        ModelSpec smooth = model(new Shaping(Shape.SMOOTH, List.of(), null), Shaping.NONE, null);
        Learner straight = reshaped(line, rows, Feed.HUNDREDS);
        Learner bent = reshaped(smooth, rows, Feed.HUNDREDS);

        assertThat(predictOne(straight, line, 20, 0) / predictOne(straight, line, 30, 0))
                .isGreaterThan(1.03)
                .isCloseTo(predictOne(straight, line, 60, 0) / predictOne(straight, line, 70, 0), within(1e-9));
        assertThat(predictOne(bent, smooth, 24.7, 0) / predictOne(bent, smooth, 25.3, 0))
                .isLessThan(1.2);
        assertThat(predictOne(bent, smooth, 21, 0) / predictOne(bent, smooth, 30, 0))
                .isGreaterThan(1.8);
    }

    @Test
    void aShapedFeatureJoinsOnlyAPairThatIsNamed() {
        List<double[]> rows = policies(10_000).stream()
                .map(x -> row(x[2] * (x[0] < 40 && x[1] == 2 ? 3 : 1), x[0], x[1]))
                .toList();
        ModelSpec named = model(
                BANDS, Shaping.NONE, new Interactions(false, List.of(new Interactions.Pair("age", "kind"))), null);
        Learner paired = Feed.ONE_FILE.train(named, rows);

        assertThat(Trials.pairs(reshaped(model(BANDS, Shaping.NONE, null), rows, Feed.ONE_FILE)))
                .isEmpty();
        assertThat(predictOne(paired, named, 26, 2))
                .isCloseTo(6, within(0.4))
                .isCloseTo(predictOne(paired, named, 39, 2), within(1e-12));
    }

    @Test
    void whatDoesNotSuitAFeatureIsRefused() {
        Fixed one = new Fixed(List.of(20.0), List.of(), List.of(1.0));

        assertThatThrownBy(() -> model(Shaping.NONE, BANDS, null)).hasMessageContaining("only to numeric");
        assertThatThrownBy(() -> model(AREAS, Shaping.NONE, null)).hasMessageContaining("The x are numbers");
        assertThatThrownBy(() -> model(new Shaping(Shape.AUTO, List.of(2.0, 1.0), null), Shaping.NONE, null))
                .hasMessageContaining("ascend");
        assertThatThrownBy(() -> model(new Shaping(Shape.AUTO, List.of(25.0), one), Shaping.NONE, null))
                .hasMessageContaining("a 'fixed.x' in each");
        assertThatThrownBy(() -> model(new Shaping(Shape.LINEAR, List.of(25.0), null), Shaping.NONE, null))
                .hasMessageContaining("Leave out 'shape'");
    }
}
