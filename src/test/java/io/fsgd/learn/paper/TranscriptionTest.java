package io.fsgd.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Compares the learners with the paper's formulas, written out as functions that share no code with them. An estimate
 * here is the sum of all its updates, not a vector of coefficients.
 */
class TranscriptionTest {
    private static final int ROWS = 300;

    private final Random random = new Random(1);
    private final List<ToDoubleFunction<double[]>> updates = new ArrayList<>();

    /** The paper's update for row {@code i}, less its factor of the residual, as a function of two points. */
    private interface Update {
        double at(int i, double[] row, double[] x);
    }

    private interface Psi {
        double at(int j, double u);
    }

    private static double trigonometric(int j, double u) {
        int k = (j + 1) / 2;
        return Math.sqrt(2) * (j % 2 == 1 ? Math.sin(2 * Math.PI * k * u) : Math.cos(2 * Math.PI * k * u));
    }

    private static double cosine(int j, double u) {
        return Math.sqrt(2) * Math.cos(Math.PI * j * u);
    }

    private static double haar(int j, double u) {
        int cells = Integer.highestOneBit(j);
        double t = cells * u - (j - cells);
        return t < 0 || t >= 1 ? 0 : Math.sqrt(cells) * (t < 0.5 ? 1 : -1);
    }

    private static double sum(Psi psi, int terms, double omega, double u, double v) {
        double sum = 0;
        for (int j = 1; j <= terms; j++) {
            sum += Math.pow(j, -2 * omega) * psi.at(j, u) * psi.at(j, v);
        }
        return sum;
    }

    private static double additive(Psi psi, int terms, double omega, double[] row, double[] x) {
        double sum = 1;
        for (int k = 0; k < x.length; k++) {
            sum += sum(psi, terms, omega, row[k], x[k]);
        }
        return sum;
    }

    /** For two features, with the order found by sorting every pair of terms. */
    private static double tensor(int terms, double omega, double[] row, double[] x) {
        double sum = 0;
        for (int j = 1; j <= terms; j++) {
            double product = Math.pow(j, -2 * omega);
            for (int k = 0; k < 2; k++) {
                int term = CROSS.get(j - 1)[k];
                product *= term == 0 ? 1 : trigonometric(term, row[k]) * trigonometric(term, x[k]);
            }
            sum += product;
        }
        return sum;
    }

    private static final List<int[]> CROSS = IntStream.range(0, 400)
            .mapToObj(n -> new int[] {n / 20, n % 20})
            .sorted(Comparator.<int[]>comparingInt(j -> (j[0] + 1) * (j[1] + 1))
                    .thenComparingInt(j -> j[1] == 0 ? 0 : j[0] == 0 ? 1 : 2))
            .toList();

    private static int floor(double size) {
        return (int) Math.floor(size + 1e-9);
    }

    private static int ceiling(double size) {
        return (int) Math.ceil(size - 1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"trigonometric", "cosine", "haar"})
    void theFixedScheduleIsThePapersRecursion(String basis) {
        Psi psi = basis.equals("haar")
                ? TranscriptionTest::haar
                : basis.equals("cosine") ? TranscriptionTest::cosine : TranscriptionTest::trigonometric;
        check(
                "type=fsgd a=1.5 b=0.9 s=1 stepCap=false basis=" + basis,
                Streams.numeric(3),
                (i, row, x) -> 1.5 / i * additive(psi, floor(0.9 * Math.pow(i, 1.0 / 3)), 0, row, x));
    }

    @Test
    void theStepCapStopsAnUpdateAtItsOwnTarget() {
        check("type=fsgd a=9 b=2 s=2", Streams.numeric(2), (i, row, x) -> {
            int terms = floor(2 * Math.pow(i, 0.2));
            double own = additive(TranscriptionTest::trigonometric, terms, 0, row, row);
            return Math.min(9.0 / i, 1 / own) * additive(TranscriptionTest::trigonometric, terms, 0, row, x);
        });
    }

    @Test
    void theThreeStageScheduleIsThePapersRecursion() {
        check("type=fsgd schedule=three-stage a1=0.5 a2=2 b=0.7 s=1 stepCap=false", Streams.numeric(9), (i, row, x) -> {
            if (i <= 9 / 0.7) {
                return 0;
            }
            int terms = i <= 27 ? ceiling(0.7 * i / 9) : ceiling(0.7 * Math.pow(i, 1.0 / 3));
            return (i <= 27 ? 0.5 : 2.0) / i * additive(TranscriptionTest::trigonometric, terms, 0, row, x);
        });
    }

    @Test
    void thePolynomialScheduleIsThePapersRecursion() {
        check(
                "type=fsgd schedule=polynomial a=0.4 s=0.6 structure=tensor stepCap=false",
                Streams.numeric(2),
                (i, row, x) -> 0.4 * Math.pow(i, -3.4 / 4.6) * tensor(ceiling(Math.pow(i, 1 / 4.6)), 0, row, x));
    }

    @Test
    void aTensorModelIsThePapersRecursionOnProducts() {
        check(
                "type=fsgd a=1 b=0.9 s=0.5 structure=tensor stepCap=false",
                Streams.numeric(2),
                (i, row, x) -> 1.0 / i * tensor(floor(0.9 * Math.sqrt(i)), 0, row, x));
    }

    @Test
    void aFeatureCanHaveItsOwnSmoothnessAndBasis() {
        List<Feature> features = List.of(
                new Feature("x0", FeatureType.NUMERIC, null, null, null, 0.5, "haar"),
                Feature.of("x1", FeatureType.NUMERIC));
        check(
                "type=fsgd a=1 b=1 s=2 stepCap=false",
                ModelSpec.of(features, new SquaredLoss()),
                (i, row, x) -> 1.0
                        / i
                        * (1
                                + sum(TranscriptionTest::haar, floor(Math.sqrt(i)), 0, row[0], x[0])
                                + sum(TranscriptionTest::trigonometric, floor(Math.pow(i, 0.2)), 0, row[1], x[1])));
    }

    @Test
    void aConvexLossReplacesTheResidualByItsGradient() {
        check(
                "type=fsgd a=4 b=1 s=2 stepCap=false",
                ModelSpec.of(Streams.numeric(2).features(), new LogisticLoss()),
                (i, row, x) ->
                        4.0 / i * additive(TranscriptionTest::trigonometric, floor(Math.pow(i, 0.2)), 0, row, x));
    }

    @ParameterizedTest
    @ValueSource(strings = {"additive", "tensor"})
    void sieveIsTheMeanOfIteratesWithComponentRates(String structure) {
        check(
                "type=sieve a=0.4 b=2 s=2 omega=0.7 growth=0.3 stepCap=false structure=" + structure,
                Streams.numeric(2),
                (i, row, x) -> {
                    int terms = floor(2 * Math.pow(i, 0.3));
                    return 0.4
                            * Math.pow(i, -0.2)
                            * (structure.equals("tensor")
                                    ? tensor(terms, 0.7, row, x)
                                    : additive(TranscriptionTest::trigonometric, terms, 0.7, row, x));
                });
    }

    @Test
    void lepskiFollowsThePapersAlgorithm() {
        Learner learner = Streams.learner("type=lepski a=1 b=1 sMin=0.5 sMax=3 stepCap=false", Streams.numeric(2));
        Set<Double> choices = new HashSet<>();
        for (int i = 1; i <= ROWS; i++) {
            double[] row = random.doubles(2).toArray();
            double y = 16 * random.nextGaussian() * random.nextDouble();
            double move = (y - estimate(row)) / i;
            double s = i == 1 ? 3 : lepski(i, move, row);
            int terms = floor(Math.pow(i, 1 / (2 * s + 1)));
            updates.add(x -> move * additive(TranscriptionTest::trigonometric, terms, 0, row, x));
            choices.add(s);

            learner.learn(Streams.rows(List.of(Streams.row(y, row))), Order.GIVEN);
            assertThat((double) learner.metrics().learner().get("smoothness")).isCloseTo(s, within(1e-9));
        }
        double[] x = {0.3, 0.85};
        assertThat(Streams.predict(learner, x)).isCloseTo(estimate(x), within(1e-9));
        assertThat(choices).hasSizeGreaterThan(20).contains(3.0);
    }

    private static double lepski(int i, double move, double[] row) {
        List<Double> grid = new ArrayList<>();
        for (int point = 0; 0.5 + point / Math.log(i) < 3; point++) {
            grid.add(0.5 + point / Math.log(i));
        }
        grid.add(3.0);
        ToDoubleFunction<Double> squares =
                s -> additive(TranscriptionTest::trigonometric, floor(Math.pow(i, 1 / (2 * s + 1))), 0, row, row);
        return grid.stream()
                .filter(a -> grid.stream()
                        .filter(b -> b < a)
                        .allMatch(b -> move * move * (squares.applyAsDouble(b) - squares.applyAsDouble(a))
                                <= Math.pow(i / Math.log(i), -2 * b / (2 * b + 1))))
                .max(Double::compare)
                .orElseThrow();
    }

    private double estimate(double[] x) {
        return updates.stream().mapToDouble(update -> update.applyAsDouble(x)).sum();
    }

    private void check(String settings, ModelSpec spec, Update update) {
        boolean logistic = spec.loss() instanceof LogisticLoss;
        int p = spec.features().size();
        List<double[]> rows = new ArrayList<>();
        for (int n = 1; n <= ROWS; n++) {
            int i = n;
            double[] row = random.doubles(p).toArray();
            double signal = 1 + Math.sin(5 * row[0]) * row[1] + random.nextGaussian() / 3;
            double y = logistic ? (signal > 1 ? 1 : 0) : signal;
            double residual = y - (logistic ? 1 / (1 + Math.exp(-estimate(row))) : estimate(row));
            updates.add(x -> residual * update.at(i, row, x));
            rows.add(Streams.row(y, row));
        }
        Learner learner = Streams.trained(settings, spec, rows);
        for (int trial = 0; trial < 10; trial++) {
            double[] x = random.doubles(p).toArray();
            double iterate = 0;
            double mean = 0;
            for (int i = 1; i <= ROWS; i++) {
                iterate += updates.get(i - 1).applyAsDouble(x);
                mean = i / (i + 1.0) * mean + iterate / (i + 1);
            }
            double eta = settings.contains("sieve") ? mean : iterate;
            assertThat(Streams.predict(learner, x)).isCloseTo(logistic ? 1 / (1 + Math.exp(-eta)) : eta, within(1e-9));
        }
    }
}
