package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.numeric;
import static io.fsgd.learn.Streams.predict;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Waves.component;
import static io.fsgd.learn.auto.Waves.trained;
import static io.fsgd.learn.auto.Waves.wave;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Component;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.auto.Trials.Feed;
import io.fsgd.learn.loss.SquaredLoss;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kind of term and loss, on data whose truth is known. */
class TermsTest {
    private static final List<Feature> MIXED = List.of(
            Feature.of("x", FeatureType.NUMERIC),
            Feature.cyclic("hour", 24),
            Feature.of("kind", FeatureType.CATEGORICAL),
            Feature.of("other", FeatureType.CATEGORICAL));
    private static final double START =
            (double) Instant.parse("2021-01-01T00:00:00Z").getEpochSecond();

    private final Random random = new Random(1);

    private static ModelSpec paired(List<Feature> features, Interactions interactions) {
        return new ModelSpec(features, new SquaredLoss(), null, interactions, null);
    }

    private static Interactions listed(String first, String second) {
        return new Interactions(false, List.of(new Interactions.Pair(first, second)));
    }

    private List<double[]> mixed(int count, ToDoubleFunction<double[]> truth) {
        return draw(count, () -> {
            double[] x = {random.nextDouble(), random.nextDouble(24), random.nextInt(3), random.nextInt(4)};
            return row(truth.applyAsDouble(x) + 0.3 * random.nextGaussian(), x);
        });
    }

    @Test
    void aCycleMeetsItselfAndAMissingValueHasItsOwnEffect() {
        List<double[]> data = mixed(3_000, x -> wave(x[1] / 24 + 0.1));
        for (double[] row : data.subList(0, 300)) {
            row[0] = Double.NaN;
            row[MIXED.size() + Rows.TARGET] += 2;
        }
        Learner learner = trained(paired(MIXED, Interactions.NONE), data, Order.DEFAULT);

        Component hour = component(learner, "hour", 25);
        assertThat(hour.type()).isEqualTo("cyclic");
        assertThat(hour.x().get(24)).isEqualTo(24.0);
        assertThat(hour.y()[24]).isEqualTo(hour.y()[0]).isCloseTo(wave(0.1), within(0.06));
        assertThat(predict(learner, 0.5, -21, 0, 0)).isEqualTo(predict(learner, 0.5, 27, 0, 0));
        assertThat(component(learner, "x", 5).missing().share()).isCloseTo(0.1, within(1e-9));
        assertThat(component(learner, "x", 5).missing().y()).isCloseTo(1.8, within(0.06));
    }

    @ParameterizedTest
    @EnumSource(Order.class)
    void aTimestampExpandsIntoReadableCurves(Order order) {
        List<double[]> data = IntStream.range(0, 3 * 8760)
                .mapToObj(hour -> {
                    LocalDateTime time = LocalDateTime.ofEpochSecond((long) START + 3600L * hour, 0, ZoneOffset.UTC);
                    double y = wave(time.getHour() / 24.0)
                            + (time.getDayOfWeek().getValue() == 7 ? 1.4 : 0)
                            + 2 * wave(time.getDayOfYear() / 366.0)
                            + hour / 8760.0;
                    return row(y + 0.3 * random.nextGaussian(), START + 3600.0 * hour);
                })
                .toList();
        Learner learner =
                trained(paired(List.of(Feature.of("at", FeatureType.TIMESTAMP)), Interactions.NONE), data, order);

        assertThat(component(learner, "at.timeOfDay", 25).y()[6]).isCloseTo(1, within(0.05));
        assertThat(component(learner, "at.dayOfWeek", 2).x().get(6)).isEqualTo("Sunday");
        assertThat(component(learner, "at.dayOfWeek", 2).y()[6]).isCloseTo(1.2, within(0.05));
        assertThat(component(learner, "at.dayOfYear", 5).y()[1]).isCloseTo(2, within(0.2));
        Component trend = component(learner, "at.trend", 5);
        assertThat(trend.x().get(0)).isEqualTo("2021-01-01T00:00:00");
        assertThat(trend.y()[3] - trend.y()[1]).isCloseTo(1.5, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"x, hour", "x, kind", "hour, kind", "kind, other"})
    void aPairOfAnyMixIsLearnedWhenListedAndFoundWhenNot(String first, String second) {
        ToDoubleFunction<double[]> truth = x -> x[0] + factor(first, x) * factor(second, x);
        List<double[]> data = mixed(8_000, truth);

        for (Interactions interactions : List.of(listed(first, second), Interactions.AUTO)) {
            Learner learner = trained(paired(MIXED, interactions), data, Order.DEFAULT);

            assertThat(Waves.error(learner, mixed(1_000, truth), truth)).isLessThan(0.07);
            Component pair = learner.predictor().components(null, 9).get(0);
            assertThat(pair.term()).isEqualTo(first + ":" + second);
            assertThat(pair.y()).hasSize(pair.x().size() * pair.x2().size());
            assertThat(Arrays.stream(pair.share()).sum()).isCloseTo(1, within(1e-9));
            assertThat(component(learner, "hour", 9).importance()).isLessThan(0.05);
        }
    }

    /** Each has mean zero. */
    private static double factor(String feature, double[] x) {
        return switch (feature) {
            case "x" -> 4 * x[0] - 2;
            case "hour" -> wave(x[1] / 24);
            case "kind" -> x[2] - 1;
            default -> x[3] - 1.5;
        };
    }

    /** The pair's lines for all levels add up to a line in x, which the strong curve of x could take as well. */
    @ParameterizedTest
    @CsvSource({"1000, 1", "1000, 0.2", "5000, 0.1"})
    void slopesThatDifferByLevelAreFoundBesideAStrongCurve(int count, double slope) {
        ModelSpec spec = Trials.searchingPairs(Trials.spec(new SquaredLoss(), "x", "kind"));
        List<double[]> rows = draw(count, () -> {
            double x = random.nextDouble();
            int kind = random.nextInt(3);
            return row(slope * (2 * x - 1) * (kind - 1) + Math.sin(6 * x) + random.nextDouble() - 0.5, x, kind);
        });

        assertThat(Trials.pairs(Feed.ONE_FILE.train(spec, rows)))
                .extracting(Component::term)
                .containsExactly("x:kind");
    }

    @Test
    void falsePairsDoNotMultiplyInAStreamOfWideRows() {
        ModelSpec spec = Trials.searchingPairs(
                new ModelSpec(numeric(60).features(), Family.LOGISTIC.loss(), null, Interactions.NONE, null));
        List<double[]> rows = Family.LOGISTIC.rows(
                random, 1500, () -> random.doubles(60).toArray(), x -> 12 * (x[0] + x[1] - x[2] - x[3]));

        assertThat(Trials.pairs(Feed.HUNDREDS.train(spec, rows))).hasSizeLessThan(9);
    }

    @Test
    void additiveDataGetsNoPairThatMatters() {
        Learner learner =
                trained(paired(MIXED, Interactions.AUTO), mixed(10_000, x -> wave(x[0]) + x[2]), Order.DEFAULT);

        assertThat(learner.predictor().components(null, 2))
                .hasSizeLessThan(7)
                .allMatch(term -> !term.type().equals("pair") || term.importance() < 0.03);
    }

    @Test
    void aPairIsFoundAmongHundredsOfFeatures() {
        List<double[]> data = draw(3_000, () -> {
            double[] x = random.doubles(200).toArray();
            return row(wave(x[0]) + 12 * (x[77] - 0.5) * (x[150] - 0.5) + 0.3 * random.nextGaussian(), x);
        });
        Learner learner = trained(paired(numeric(200).features(), Interactions.AUTO), data, Order.DEFAULT);

        assertThat(learner.predictor().components(null, 2).subList(0, 2))
                .extracting(Component::term)
                .containsExactlyInAnyOrder("x0", "x77:x150");
    }

    @Test
    void contributionsAreCentredAndSpreadAsTheComponentsSay() {
        List<double[]> data = mixed(3_000, x -> wave(x[0]) * x[2] + x[3] * x[3]);
        Predictor predictor =
                trained(paired(MIXED, listed("x", "kind")), data, Order.DEFAULT).predictor();
        Predictor.Cursor cursor = predictor.open(Streams.rows(data), null);

        for (Component component : predictor.components(null, 50)) {
            int term = predictor.terms().indexOf(component.term());
            double[] values = IntStream.range(0, data.size())
                    .mapToDouble(row -> cursor.predict(row).contributions[term])
                    .toArray();
            assertThat(Arrays.stream(values).average().orElseThrow()).isCloseTo(0, within(1e-9));
            assertThat(Math.sqrt(Arrays.stream(values).map(v -> v * v).average().orElseThrow()))
                    .isCloseTo(component.importance(), within(0.01));
            assertThat(Arrays.stream(component.share()).sum()).isCloseTo(1, within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "x, x, with itself",
        "x, nothing, not a feature",
        "x, at, at.timeOfDay",
    })
    void aPairThatCannotBeIsRefused(String first, String second, String reason) {
        List<Feature> features = List.of(MIXED.get(0), Feature.of("at", FeatureType.TIMESTAMP));

        assertThatThrownBy(() -> Waves.create(paired(features, listed(first, second))))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(reason);
    }
}
