package io.fsgd.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fsgd.learn.Component;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Spacing;
import io.fsgd.learn.State;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.Losses;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's learners on tables in their own units. */
class ScalingTest {
    private static final String FSGD = "type=fsgd scaling=auto";
    private static final ModelSpec TWO = Streams.numeric(2);

    private final Random random = new Random(1);

    /** A power plant's output, from a pressure and a temperature. A constant's error against it is 7.5. */
    private static double output(double pressure, double temperature) {
        return 450 - 0.7 * temperature + 4 * Math.sin(pressure / 7);
    }

    private List<double[]> plant(int count) {
        return Streams.draw(count, () -> {
            double pressure = random.nextDouble(990, 1030);
            double temperature = random.nextDouble(35);
            return Streams.row(output(pressure, temperature) + 3 * random.nextGaussian(), pressure, temperature);
        });
    }

    private double error(Learner learner) {
        List<double[]> rows = plant(500);
        Predictor.Cursor cursor = learner.predictor().open(Streams.rows(rows), null);
        double sum = 0;
        for (int row = 0; row < rows.size(); row++) {
            sum += Math.pow(cursor.predict(row).value - output(rows.get(row)[0], rows.get(row)[1]), 2);
        }
        return Math.sqrt(sum / rows.size());
    }

    private static List<String> warningsAt(Learner learner, double... x) {
        Predictor.Cursor cursor = learner.predictor().open(Streams.rows(List.of(Streams.row(Double.NaN, x))), null);
        cursor.predict(0);
        return cursor.warnings();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fsgd", "lepski", "sieve"})
    void rawUnitsAreLearnedWithNoWarning(String type) {
        Learner learner = Streams.learner("scaling=auto type=" + type, TWO);
        assertThat(learner.learn(Streams.rows(plant(10_000)), Order.DEFAULT)).isEmpty();
        assertThat(error(learner)).isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({"fsgd, squared", "lepski, squared", "sieve, squared", "fsgd, huber", "lepski, quantile"})
    void otherUnitsGiveTheSameModel(String type, String loss) {
        ModelSpec spec = ModelSpec.of(TWO.features(), Losses.of(loss, loss.equals("quantile") ? 0.8 : null, null));
        List<double[]> rows = plant(2_000);
        List<double[]> converted = rows.stream()
                .map(row -> Streams.row(1e6 * row[2] - 3e9, 100 * row[0], 1.8 * row[1] + 32))
                .toList();
        double usual = Streams.predict(Streams.trained("scaling=auto type=" + type, spec, rows), 1000, 10);
        double other = Streams.predict(Streams.trained("scaling=auto type=" + type, spec, converted), 100_000, 50);
        assertThat((other + 3e9) / 1e6).isCloseTo(usual, withinPercentage(0.05));
    }

    @Test
    void afterTheFirstRowsItIsThePapersRecursionOnScaledData() {
        List<double[]> rows = plant(3_000);
        Learner scaled = Streams.trained(FSGD, TWO, rows);
        State scaling = scaled.state().child("scaling");
        double[] min = scaling.numbers("min");
        double[] max = scaling.numbers("max");
        double centre = scaling.number("centre");
        List<double[]> byHand = rows.stream()
                .map(row -> Streams.row(
                        (row[2] - centre) / 8,
                        (row[0] - min[0]) / (max[0] - min[0]),
                        (row[1] - min[1]) / (max[1] - min[1])))
                .toList();
        double plain = Streams.predict(Streams.trained("type=fsgd basis=cosine", TWO, byHand), 0, 1);

        assertThat(centre)
                .isCloseTo(
                        rows.stream()
                                .limit(1024)
                                .mapToDouble(row -> row[2] / 1024)
                                .sum(),
                        withinPercentage(1e-9));
        assertThat(Streams.predict(scaled, min[0], max[1])).isCloseTo(centre + 8 * plain, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"poisson, 5000", "gamma, 1e9", "tweedie, 300", "logistic, 0.02"})
    void everyLinkFindsTheMeanFarFromZero(String loss, double mean) {
        List<double[]> rows = Streams.draw(30_000, () -> {
            double x = random.nextDouble(100, 300);
            double expected = mean * Math.exp((x - 200) / 100);
            double y = switch (loss) {
                case "logistic" -> random.nextDouble() < expected ? 1 : 0;
                case "tweedie" -> random.nextInt(5) == 0 ? 5 * expected * random.nextExponential() : 0;
                default -> expected * random.nextExponential();
            };
            return Streams.row(y, x);
        });
        Learner learner =
                Streams.trained(FSGD, ModelSpec.of(Streams.numeric(1).features(), Losses.of(loss, null, null)), rows);
        assertThat(Streams.predict(learner, 260)).isCloseTo(mean * Math.exp(0.6), withinPercentage(20));
        assertThat(Streams.predict(learner, 140)).isCloseTo(mean * Math.exp(-0.6), withinPercentage(30));
    }

    @Test
    void aSortedFileIsShuffledOrElseWarnedOf() {
        Rows sorted = Streams.rows(plant(10_000).stream()
                .sorted(Comparator.comparingDouble(row -> row[1]))
                .toList());
        Learner shuffled = Streams.learner(FSGD, TWO);
        Learner inOrder = Streams.learner(FSGD, TWO);

        assertThat(shuffled.learn(sorted, Order.DEFAULT)).isEmpty();
        assertThat(error(shuffled)).isLessThan(1);
        assertThat(inOrder.learn(sorted, Order.GIVEN)).anyMatch(text -> text.matches(".*'x1'.*random order.*"));
        assertThat(warningsAt(inOrder, 1000, 20)).anyMatch(text -> text.contains("'x1' lies outside its range"));
    }

    @Test
    void aWildValueStretchesNoRangeAndOnlyOneBeyondAllThoseLearnedIsWarnedOf() {
        List<double[]> rows = plant(5_000);
        rows.get(3)[0] = 99_999;
        Learner learner = Streams.trained(FSGD, TWO, rows);

        assertThat(error(learner)).isLessThan(1.2);
        assertThat(warningsAt(learner, 1040, 20)).isEmpty();
        assertThat(warningsAt(learner, 900, 20)).singleElement().asString().contains("'x0' lies outside its range");
    }

    @Test
    void anEndThatIsGivenIsKept() {
        Feature pressure = new Feature("x0", FeatureType.NUMERIC, null, 980.0, null, null, null);
        ModelSpec spec = ModelSpec.of(List.of(pressure, TWO.features().get(1)), new SquaredLoss());
        assertThat(warningsAt(Streams.trained(FSGD, spec, plant(2_000)), 2000, 20))
                .anyMatch(text -> text.contains("range of 980.0 to 1029."));
    }

    @Test
    void aTimestampIsATrendAndACodeIsDrawnAtItsValues() {
        ModelSpec spec = ModelSpec.of(
                List.of(Feature.of("t", FeatureType.TIMESTAMP), Feature.of("code", FeatureType.NUMERIC)),
                new SquaredLoss());
        List<double[]> rows = Streams.draw(2_000, () -> {
            int day = random.nextInt(100);
            return Streams.row(day, 86_400.0 * day, 1 + 2 * random.nextInt(3));
        });
        List<Component> drawn = Streams.trained(FSGD, spec, rows).predictor().components(null, 50, Spacing.DATA);

        assertThat(drawn.get(0).term()).isEqualTo("t.trend");
        assertThat(drawn.get(0).x().get(0)).isEqualTo("1970-01-01T00:00:00");
        assertThat(drawn.get(0).importance()).isCloseTo(29, withinPercentage(5));
        assertThat(drawn.get(1).x()).isEqualTo(List.of(1.0, 3.0, 5.0));
    }

    @ParameterizedTest
    @CsvSource({"type=fsgd scaling=auto, 300", "type=sieve scaling=auto structure=tensor b=4, 1500"})
    void aStateWithoutRowsPredictsTheSameAndGoesOnLearning(String settings, int count) {
        Learner learner = Streams.trained(settings, TWO, plant(count));
        State state = learner.stateWithoutRows();
        Learner copy = Streams.method(settings).restore(TWO, state);

        assertThat(state.has("firstRows")).isFalse();
        assertThat(!state.has("samplePositions") || state.numbers("samplePositions").length == 0)
                .isTrue();
        assertThat(copy.predictor().intercept()).isEqualTo(learner.predictor().intercept());
        assertThat(Streams.predict(copy, 1000, 10)).isEqualTo(Streams.predict(learner, 1000, 10));
        copy.learn(Streams.rows(plant(5_000)), Order.GIVEN);
        assertThat(error(Streams.method(settings).restore(TWO, copy.state()))).isLessThan(error(learner));
    }

    @Test
    void theFirstBatchChoosesTheScalingOnlyWhereItWasLeftOpen() {
        Rows raw = Streams.rows(plant(5));
        Rows unit = Streams.rows(List.of(Streams.row(500, 0, 1)));

        assertThat(settled(Map.of("type", "fsgd"), raw)).contains("basis=cosine", "scaling=auto");
        assertThat(settled(Map.of("type", "fsgd", "basis", "trigonometric"), raw))
                .contains("basis=trigonometric", "scaling=auto");
        assertThat(settled(Map.of("type", "fsgd", "scaling", "none"), raw)).contains("basis=trig", "scaling=none");
        assertThat(settled(Map.of("type", "fsgd"), unit))
                .isEqualTo(Streams.method("type=fsgd").settings().toString());
    }

    private static String settled(Map<String, Object> given, Rows firstBatch) {
        Map<String, Object> kept =
                PaperMethods.beforeFirstBatch(given, PaperMethods.parse(given).settings());
        return PaperMethods.parse(PaperMethods.afterFirstBatch(kept, TWO.features(), firstBatch))
                .settings()
                .toString();
    }

    @Test
    void featuresCannotChange() {
        Learner learner = Streams.trained(FSGD, TWO, plant(10));
        assertThatThrownBy(() -> learner.withFeatures(Streams.numeric(3)))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining("steps have shrunk");
    }
}
