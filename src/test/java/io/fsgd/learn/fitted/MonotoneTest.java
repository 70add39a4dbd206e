package io.fsgd.learn.fitted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Monotonicity;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.Losses;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonotoneTest {
    private static final ModelSpec SPEC = ModelSpec.of(
            List.of(
                    Feature.of("up", FeatureType.NUMERIC).with(Monotonicity.INCREASING),
                    Feature.of("kind", FeatureType.CATEGORICAL),
                    Feature.of("down", FeatureType.NUMERIC).with(Monotonicity.DECREASING),
                    Feature.of("free", FeatureType.NUMERIC)),
            new SquaredLoss());
    private static final List<Input> INPUTS = Input.of(SPEC.features());

    private final Random random = new Random(1);

    @Test
    void isotonicRegressionEqualsTheMaxMinFormula() {
        for (int trial = 0; trial < 50; trial++) {
            double[] values = random.doubles(12).toArray();
            double[] weights = random.doubles(12, 0.01, 5).toArray();
            double[] fitted = values.clone();

            Isotonic.project(fitted, weights, 0, 12, 1);

            // The fit at i is the greatest, over starts up to i, of the least mean of a run that goes on past i.
            for (int i = 0; i < 12; i++) {
                double greatest = Double.NEGATIVE_INFINITY;
                for (int start = 0; start <= i; start++) {
                    double least = Double.POSITIVE_INFINITY;
                    double sum = 0;
                    double total = 0;
                    for (int end = start; end < 12; end++) {
                        sum += weights[end] * values[end];
                        total += weights[end];
                        least = end >= i ? Math.min(least, sum / total) : least;
                    }
                    greatest = Math.max(greatest, least);
                }
                assertThat(fitted[i]).isCloseTo(greatest, within(1e-12));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e6})
    void noRowMovesTheWrongWayWhateverTheTables(double size) {
        for (int trial = 0; trial < 25; trial++) {
            Additive rough = rough(size);
            Additive projected = Monotone.project(SPEC, rough);

            for (int line = 0; line < 12; line++) {
                double[] row = {
                    anyNumber(), random.nextInt(8) == 0 ? Double.NaN : random.nextInt(5), anyNumber(), anyNumber()
                };
                assertThat(lowestStep(projected, row, 0, 1)).isGreaterThanOrEqualTo(-1e-12);
                assertThat(lowestStep(projected, row, 2, -1)).isGreaterThanOrEqualTo(-1e-12);
            }
            assertThat(mean(projected)).isCloseTo(mean(rough), within(1e-12 * size));
        }
    }

    @Test
    void aModelThatKeepsTheConstraintIsNotChanged() {
        List<Curve> curves = curves(x -> 2 * x, 1, 1);
        Surface falling = Shapes.pair(curves, 0, 1, 8, (x, kind) -> kind == 0 ? x : -x);
        Additive model = Additive.centred(3, curves, List.of(falling));

        assertThat(Monotone.project(SPEC, model)).isEqualTo(model);
    }

    @Test
    void aRareLevelThatFallsIsFlattenedAndTheOthersKeepTheirShape() {
        DoubleUnaryOperator stepped = x -> x / 2 + (x > 0.55 ? 1 : 0);
        List<Curve> curves = curves(stepped, 999, 1);
        Surface pair = Shapes.pair(curves, 0, 1, 8, (x, kind) -> kind == 1 ? -6 * x : 0);
        Additive model = Additive.centred(0, curves, List.of(pair));

        Additive projected = Monotone.project(SPEC, model);

        assertThat(distance(projected, model, 0)).isLessThan(0.02);
        assertThat(lowestStep(projected, new double[] {0, 1, 0.5, 0.5}, 0, 1)).isNotNegative();
    }

    @Test
    void ofTwoLevelsThatCrossOnlyTheFallingOneChanges() {
        List<Curve> curves = curves(x -> 0, 1, 1);
        Surface crossing = Shapes.pair(curves, 1, 0, 8, (kind, x) -> kind == 0 ? x : -x);
        Additive model = Additive.centred(0, curves, List.of(crossing));

        Fitted projected = new Fitted(SPEC, Monotone.project(SPEC, model));

        for (double x : new double[] {0, 0.3, 1}) {
            assertThat(Shapes.predict(projected, x, 0, 0, 0).value).isCloseTo(x, within(0.01));
            assertThat(Shapes.predict(projected, x, 1, 0, 0).value).isCloseTo(-0.5, within(0.01));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson", "logistic"})
    void flatteningALevelKeepsTheMeanPredictionUnderALink(String loss) {
        ModelSpec spec = ModelSpec.of(SPEC.features(), Losses.of(loss, null, null));
        List<Curve> curves = curves(x -> 0, 1, 1);
        Surface crossing = Shapes.pair(curves, 0, 1, 4, (x, kind) -> kind == 0 ? x - 0.5 : 1.5 - 3 * x);
        Additive model = Additive.centred(-3, curves, List.of(crossing));

        // Keeping only the mean on the link scale would lose about 15%.
        assertThat(total(new Fitted(spec, Monotone.project(spec, model))) / total(new Fitted(spec, model)))
                .isCloseTo(1, within(0.01));
    }

    private static double total(Fitted fitted) {
        return IntStream.range(0, 400)
                .mapToDouble(i -> Shapes.predict(fitted, (i % 200 + 0.5) / 200, i < 200 ? 0 : 1, 0, 0).value)
                .sum();
    }

    private static List<Curve> curves(DoubleUnaryOperator up, double... levelCounts) {
        return List.of(
                Shapes.curve(INPUTS.get(0), 65, up),
                Shapes.levels(INPUTS.get(1), levelCounts),
                Shapes.curve(INPUTS.get(2), 17, x -> 0),
                Shapes.curve(INPUTS.get(3), 17, x -> 0));
    }

    /** Noise around trends of either sign, with uneven data, some of it missing, and cells that hold none. */
    private Additive rough(double size) {
        List<Curve> curves = new ArrayList<>();
        for (Curve plain : curves(x -> 0, 5, 3, 1)) {
            int slots = plain.scale().slots();
            double trend = 3 * random.nextGaussian() / slots;
            double[] values = IntStream.range(0, slots)
                    .mapToDouble(slot -> size * (trend * slot + random.nextGaussian() / 20))
                    .toArray();
            Curve curve = new Curve(plain.scale(), values, new double[slots], counts(slots));
            Slopes slopes = new Slopes(random.nextGaussian(), random.nextGaussian(), 0, 0);
            curves.add(plain.input().hasLevels() ? curve : curve.withSlopes(slopes));
        }
        List<Surface> pairs = new ArrayList<>();
        for (int[] pair : new int[][] {{0, 1}, {2, 0}, {3, 0}, {1, 2}}) {
            Surface even = Shapes.pair(
                    curves, pair[0], pair[1], 3 + random.nextInt(3), (a, b) -> size * random.nextGaussian());
            pairs.add(new Surface(
                    pair[0], pair[1], even.rows(), even.columns(), even.values(), counts(even.values().length)));
        }
        return Additive.centred(size, curves, pairs);
    }

    private double[] counts(int length) {
        return random.doubles(length).map(u -> u < 0.3 ? 0 : 1 / (1.001 - u)).toArray();
    }

    private double anyNumber() {
        return random.nextInt(6) == 0 ? Double.NaN : random.nextDouble(-0.2, 1.2);
    }

    /** The predictions as one feature goes from below its range to above it. */
    private static double[] sweep(Additive model, double[] row, int feature) {
        List<double[]> rows = new ArrayList<>();
        for (int i = -20; i <= 320; i++) {
            rows.add(Streams.row(Double.NaN, row));
            rows.get(rows.size() - 1)[feature] = i / 300.0;
        }
        Predictor.Cursor cursor = Shapes.predictor(new Fitted(SPEC, model)).open(Streams.rows(rows), null);
        return IntStream.range(0, rows.size())
                .mapToDouble(i -> cursor.predict(i).value)
                .toArray();
    }

    private static double lowestStep(Additive model, double[] row, int feature, int sign) {
        double[] line = sweep(model, row, feature);
        return IntStream.range(1, line.length)
                .mapToDouble(i -> sign * (line[i] - line[i - 1]))
                .min()
                .orElseThrow();
    }

    /** The root mean square difference along the first feature, at one level. */
    private static double distance(Additive a, Additive b, int level) {
        double[] one = sweep(a, new double[] {0, level, 0.5, 0.5}, 0);
        double[] other = sweep(b, new double[] {0, level, 0.5, 0.5}, 0);
        return Math.sqrt(IntStream.range(0, one.length)
                .mapToDouble(i -> Math.pow(one[i] - other[i], 2))
                .average()
                .orElseThrow());
    }

    private static double mean(Additive model) {
        return model.intercept()
                + model.curves().stream()
                        .mapToDouble(curve -> curve.spread().mean())
                        .sum()
                + model.surfaces().stream()
                        .mapToDouble(surface -> surface.spread().mean())
                        .sum();
    }
}
