package io.fsgd.learn.fitted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Component;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Streams;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.loss.MultinomialLoss;
import io.fsgd.learn.loss.SquaredLoss;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FittedPredictorTest {
    private static final ModelSpec SPEC = ModelSpec.of(
            List.of(Feature.of("x", FeatureType.NUMERIC), Feature.of("kind", FeatureType.CATEGORICAL)),
            new SquaredLoss());
    private static final Input X = Input.of(SPEC.features()).get(0);
    private static final Input KIND = Input.of(SPEC.features()).get(1);

    @ParameterizedTest
    @CsvSource({
        "2023-01-01, 1",
        "2023-01-30, 30",
        "2023-01-31, last",
        "2023-02-28, last",
        "2024-02-28, 28",
        "1960-04-30, last"
    })
    void theLastDayOfAMonthIsALevelOfItsOwn(LocalDate date, String level) {
        Input day = Input.of(List.of(Feature.of("at", FeatureType.TIMESTAMP))).get(3);

        int slot = (int) day.value((double) date.toEpochDay() * Input.DAY + 86_399);

        assertThat(day.name()).isEqualTo("at.dayOfMonth");
        assertThat(day.fixedLevels().get(slot - Input.FIRST_LEVEL)).isEqualTo(level);
    }

    @Test
    void centringMovesMainEffectsIntoTheCurvesAndChangesNoPrediction() {
        List<Curve> curves = List.of(Shapes.curve(X, 9, x -> 5 + x * x), Shapes.levels(KIND, 3, 1));
        List<Surface> pairs = List.of(Shapes.pair(curves, 0, 1, 2, (x, kind) -> 2 * x + kind));

        Additive centred = Additive.centred(1, curves, pairs);

        assertThat(centred.surfaces().get(0).spread().deviation()).isCloseTo(0, within(1e-12));
        assertThat(centred.curves()).allMatch(curve -> Math.abs(curve.spread().mean()) < 1e-12);
        assertThat(Shapes.predict(new Fitted(SPEC, centred), 0.5, 1).value).isCloseTo(8.25, within(1e-12));
        // A new level gets the average effect of those seen.
        assertThat(Shapes.predict(new Fitted(SPEC, centred), 0.5, 7).value).isCloseTo(7.5, within(1e-12));
    }

    @Test
    void aLinearCurveGoesOnBeyondItsKnotsWithWideningIntervals() {
        Curve line = Shapes.curve(X, 5, x -> x).withSlopes(new Slopes(1, 2, 0.1, 0.5));
        Fitted fitted = new Fitted(SPEC, new Additive(0, List.of(line, Shapes.levels(KIND, 1)), List.of()));
        Intervals intervals = new Intervals(SPEC.loss(), 2, Double.POSITIVE_INFINITY);
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            double y = random.nextGaussian();
            if (intervals.wants(y)) {
                intervals.record(new double[] {Intervals.place(random.nextDouble()), 2}, y, 0);
            }
        }
        Predictor.Cursor cursor = new FittedPredictor(() -> fitted, 0, intervals::calibration)
                .open(
                        Streams.rows(Stream.of(-3.0, 1.0, 21.0, 1e308)
                                .map(x -> Streams.row(0, x, 0))
                                .toList()),
                        0.95);

        assertThat(cursor.predict(0).value).isEqualTo(-3);
        double atTheEnd = cursor.predict(1).upper - 1;
        Prediction far = cursor.predict(2);
        assertThat(far.value).isEqualTo(41);
        assertThat(far.upper - 41).isCloseTo(Math.hypot(atTheEnd, 1.96 * 0.5 * 20), within(0.2));
        assertThat(41 - far.lower).isCloseTo(far.upper - 41, within(0.2));
        assertThat(cursor.predict(3).upper).isFinite();
        assertThat(cursor.warnings()).singleElement().asString().contains("3 rows", "continued in a straight line");
    }

    @Test
    void aFlatCurveNamesTheWayToExtrapolate() {
        Additive flat = new Additive(0, List.of(Shapes.curve(X, 5, x -> x), Shapes.levels(KIND, 1)), List.of());
        Predictor.Cursor cursor =
                Shapes.predictor(new Fitted(SPEC, flat)).open(Streams.rows(List.of(Streams.row(0, 9, 0))), null);

        assertThat(cursor.predict(0).value).isEqualTo(1);
        assertThat(cursor.warnings()).singleElement().asString().contains("0 to 1", "\"extrapolate\": \"linear\"");
    }

    @Test
    void classesGetTheSoftmaxOfTheirSumsAndAComponentEach() {
        List<Additive> outputs = Stream.of(0.0, 1.0, -2.0)
                .map(slope ->
                        new Additive(1, List.of(Shapes.curve(X, 3, x -> slope * x), Shapes.levels(KIND, 1)), List.of()))
                .toList();
        Fitted fitted =
                new Fitted(ModelSpec.of(SPEC.features(), new MultinomialLoss()), outputs, List.of("a", "b", "c"));
        double total = 1 + Math.exp(1) + Math.exp(-2);

        Prediction prediction = Shapes.predict(fitted, 1, 0);

        assertThat(prediction.label).isEqualTo(1);
        assertThat(prediction.probabilities)
                .containsExactly(new double[] {1 / total, Math.exp(1) / total, Math.exp(-2) / total}, within(1e-12));
        assertThat(Shapes.predictor(fitted).components("x", 3))
                .extracting(Component::classLabel)
                .containsExactly("c", "b", "a");
    }

    @Test
    void aPairOfManyLevelsDrawsTheMostFrequent() {
        List<Curve> curves = List.of(
                Shapes.curve(X, 300, x -> 0),
                Shapes.levels(KIND, IntStream.range(0, 300).asDoubleStream().toArray()));
        Surface pair = Shapes.pair(curves, 0, 1, 1, (x, kind) -> x * kind);

        Component drawn = Shapes.predictor(new Fitted(SPEC, new Additive(0, curves, List.of(pair))))
                .components("x:kind", 500)
                .get(0);

        assertThat(drawn.x()).hasSize(60);
        assertThat(drawn.x2())
                .hasSize(60)
                .allMatch(level -> Integer.parseInt(level.toString().substring(1)) >= 240);
        assertThat(Arrays.stream(drawn.share()).sum()).isCloseTo(60 * 269.5 / (300 * 149.5), within(1e-9));
    }

    @Test
    void tablesAreBuiltOnceAndOnlyWhenRead() {
        AtomicInteger built = new AtomicInteger();
        Additive model = new Additive(4, List.of(Shapes.curve(X, 2, x -> x), Shapes.levels(KIND, 1)), List.of());
        Predictor predictor = new FittedPredictor(
                () -> {
                    built.incrementAndGet();
                    return new Fitted(SPEC, model);
                },
                123,
                new Intervals(SPEC.loss(), 2, 1000)::calibration);

        assertThat(predictor.bytes()).isEqualTo(123);
        assertThat(built).hasValue(0);
        assertThat(IntStream.range(0, 100)
                        .parallel()
                        .mapToDouble(i -> predictor.intercept())
                        .sum())
                .isEqualTo(400);
        assertThat(built).hasValue(1);
    }
}
