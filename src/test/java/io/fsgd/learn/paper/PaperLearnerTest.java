package io.fsgd.learn.paper;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.learner;
import static io.fsgd.learn.Streams.predict;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.Streams.rows;
import static io.fsgd.learn.Streams.trained;
import static io.fsgd.learn.Streams.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Component;
import io.fsgd.learn.DivergedException;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperLearnerTest {
    private static final ModelSpec ONE = Streams.numeric(1);
    private static final ModelSpec MIXED = ModelSpec.of(
            List.of(
                    Feature.of("kind", FeatureType.CATEGORICAL),
                    new Feature("temp", FeatureType.NUMERIC, null, -10.0, 30.0, null, "cosine"),
                    Feature.cyclic("hour", 24)),
            new SquaredLoss());

    private final Random random = new Random(1);

    private static double wave(double turns) {
        return Math.sin(2 * Math.PI * turns);
    }

    private double[] waveRow() {
        double x = random.nextDouble();
        return row(wave(x) + 0.1 * random.nextGaussian(), x);
    }

    /** Level 2 is rare, and a tenth of the temperatures are missing. */
    private double[] mixedRow() {
        int kind = random.nextDouble() < 0.02 ? 2 : random.nextInt(2);
        double temp = random.nextDouble() < 0.1 ? Double.NaN : random.nextDouble(-10, 30);
        int hour = random.nextInt(24);
        return row(mixed(kind, temp, hour) + 0.1 * random.nextGaussian(), kind, temp, hour);
    }

    private static double mixed(int kind, double temp, double hour) {
        return 3 + kind * kind + (Double.isNaN(temp) ? -2 : wave((temp + 10) / 80 + 0.25)) + wave(hour / 24);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "type=fsgd",
                "type=lepski sMin=2 sMax=3",
                "type=sieve a=1 omega=0.6",
                "type=fsgd structure=tensor b=2"
            })
    void levelsCyclesAndMissingValuesAreLearned(String settings) {
        Learner learner = trained(settings, MIXED, draw(30_000, this::mixedRow));
        assertThat(predict(learner, 0, 5, 3)).isCloseTo(mixed(0, 5, 3), within(0.05));
        assertThat(predict(learner, 2, 20, 17)).isCloseTo(mixed(2, 20, 17), within(0.05));
        assertThat(predict(learner, 1, Double.NaN, 9)).isCloseTo(mixed(1, Double.NaN, 9), within(0.05));
        assertThat(predict(learner, 0, 5, -21))
                .isEqualTo(predict(learner, 0, 5, 27))
                .isEqualTo(predict(learner, 0, 5, 3));
    }

    @Test
    void contributionsAreCentredAndSpreadAsTheComponentsSay() {
        List<double[]> data = draw(5_000, this::mixedRow);
        Predictor predictor = trained("type=fsgd", MIXED, data).predictor();
        Predictor.Cursor cursor = predictor.open(rows(data), null);
        List<double[]> contributions = IntStream.range(0, data.size())
                .mapToObj(row -> cursor.predict(row).contributions.clone())
                .toList();
        for (Component component : predictor.components(null, 50)) {
            int term = predictor.terms().indexOf(component.term());
            double mean =
                    contributions.stream().mapToDouble(c -> c[term]).average().orElseThrow();
            double square = contributions.stream()
                    .mapToDouble(c -> c[term] * c[term])
                    .average()
                    .orElseThrow();
            double missing =
                    component.missing() == null ? 0 : component.missing().share();
            assertThat(mean).isCloseTo(0, within(1e-3));
            assertThat(component.importance()).isCloseTo(Math.sqrt(square), within(1e-3));
            assertThat(Arrays.stream(component.share()).sum() + missing).isCloseTo(1, within(1e-9));
        }
        Component temp = predictor.components("temp", 5).get(0);
        Prediction middle = predictor
                .open(rows(List.of(row(0, 0, (double) temp.x().get(2), 0))), null)
                .predict(0);
        assertThat(temp.y()[2]).isCloseTo(middle.contributions[1], within(1e-12));
        assertThat(temp.share()).containsExactly(new double[] {0.1125, 0.225, 0.225, 0.225, 0.1125}, within(0.02));
    }

    @Test
    void aTensorModelLearnsAnInteractionAndExplainsItAsAPair() {
        Learner learner = trained("type=fsgd structure=tensor b=8", Streams.numeric(3), draw(10_000, () -> {
            double[] x = random.doubles(3).toArray();
            return row(wave(x[0]) * wave(x[1]) + 0.1 * random.nextGaussian(), x);
        }));
        Predictor predictor = learner.predictor();
        Prediction answer =
                predictor.open(rows(List.of(row(0, 0.25, 0.75, 0.4))), null).predict(0);
        assertThat(answer.value).isCloseTo(-1, within(0.05));
        assertThat(predictor.intercept() + Arrays.stream(answer.contributions).sum())
                .isCloseTo(answer.value, within(1e-12));

        Component pair = predictor.components(null, 5).get(0);
        assertThat(pair.term()).isEqualTo("x0:x1");
        assertThat(pair.importance()).isCloseTo(0.5, within(0.03));
        assertThat(pair.y()[5 + 3])
                .isCloseTo(answer.contributions[predictor.terms().indexOf("x0:x1")], within(1e-3));
        assertThat(Arrays.stream(pair.share()).sum()).isCloseTo(1, within(1e-9));
        assertThat(predictor.terms()).contains("x0:x1:x2");
        assertThatThrownBy(() -> predictor.components("x0:x1:x2", 5)).isInstanceOf(InvalidSpecException.class);
    }

    @Test
    void weightsCountInProportionWhateverTheirUnit() {
        for (double unit : new double[] {1e-9, 1, 1e9}) {
            List<double[]> data = IntStream.range(0, 2_000)
                    .mapToObj(i -> with(row(i % 2, 0.5), Rows.WEIGHT, unit * (1 + 2 * (i % 2))))
                    .toList();
            assertThat(predict(trained("type=fsgd a=1 b=0.01", ONE, data), 0.5)).isCloseTo(0.75, within(1e-9));
        }
    }

    @Test
    void aRowOfWeightZeroIsOnlyCounted() {
        List<double[]> data = new ArrayList<>(draw(200, this::waveRow));
        double before = predict(trained("type=sieve", ONE, data), 0.3);
        data.add(0, with(row(1e9, 0.3), Rows.WEIGHT, 0));
        Learner learner = trained("type=sieve", ONE, data);
        assertThat(predict(learner, 0.3)).isEqualTo(before);
        assertThat(learner.observations()).isEqualTo(201);
        assertThat(predict(trained("type=sieve", ONE, data.subList(0, 1)), 0.3)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"type=fsgd", "type=sieve"})
    void metricsScoreWhatWouldHaveBeenPredictedOrWhatWasServed(String settings) {
        Learner learner = trained(settings, ONE, List.of(row(4, 0.2)));
        double error = Math.abs(9 - predict(learner, 0.3));
        learner.learn(rows(List.of(row(9, 0.3), with(row(5, 0.6), Rows.SERVED, 105))), Order.GIVEN);
        assertThat(learner.metrics().overall().others().get("mae")).isCloseTo((error + 100) / 2, within(1e-9));
    }

    @Test
    void valuesBeyondTheRangeAreHeldAtItsEndAndFlagged() {
        Learner learner = trained("type=fsgd basis=cosine", ONE, draw(500, () -> {
            double x = random.nextDouble(0.5, 1);
            return row(x, x);
        }));
        assertThat(predict(learner, 1.4)).isEqualTo(predict(learner, 1e300)).isEqualTo(predict(learner, 1));
        assertThat(warnings(learner, 0.7)).isEmpty();
        assertThat(warnings(learner, 1.4)).singleElement().asString().contains("outside its range of 0.0 to 1.0");
        assertThat(warnings(learner, 0.1)).singleElement().asString().contains("beyond the range that was learned");
        assertThat(warnings(learner, Double.NaN)).singleElement().asString().contains("average effect");
        assertThat(learner.learn(rows(List.of(row(0, -3))), Order.GIVEN))
                .singleElement()
                .asString()
                .contains("'min'");
    }

    @Test
    void anUnseenLevelHasTheAverageEffectAndLevelsPastTheCapShareOne() {
        Learner learner =
                Streams.learner("type=fsgd a=1", ModelSpec.of(MIXED.features().subList(0, 1), new SquaredLoss()));
        learner.learn(rows(List.of(row(1, 0), row(3, 1))), Order.GIVEN);
        assertThat(predict(learner, 7)).isEqualTo(learner.predictor().intercept());
        assertThat(warnings(learner, 7)).singleElement().asString().contains("unseen level");

        List<double[]> many = IntStream.range(0, Levels.CAP + 50)
                .mapToObj(n -> row(n < Levels.CAP ? 0 : 9, n))
                .toList();
        assertThat(learner.learn(rows(many), Order.GIVEN)).containsExactly(Levels.overflow("kind", 50));
        assertThat(learner.predictor().components("kind", 2).get(0).x()).hasSize(Levels.CAP + 1);
        assertThat(predict(learner, Levels.CAP + 70)).isCloseTo(9, within(0.1));
    }

    @Test
    void aBatchThatWouldOverflowIsRefusedUnlessTheStepIsCapped() {
        List<double[]> data = draw(2_000, this::waveRow);
        assertThatThrownBy(() -> trained("type=fsgd a=1000 stepCap=false", ONE, data))
                .isInstanceOf(DivergedException.class)
                .hasMessageContaining("stepCap");
        assertThat(predict(trained("type=fsgd a=1000", ONE, data), 0.25)).isCloseTo(1, within(0.4));
    }

    /** The rule's thresholds are absolute, so on a large target it takes in rough terms early and then leaves them. */
    @Test
    void lepskiSaysWhenATargetIsTooLargeForItsThresholds() {
        assertThat(learner("type=lepski", MIXED).learn(rows(draw(5_000, this::mixedRow)), Order.GIVEN))
                .anyMatch(warning -> warning.contains("scale the target down"));
    }

    @Test
    void aScheduleThatHasNotBegunSaysSo() {
        Learner learner = Streams.learner("type=fsgd schedule=three-stage", ONE);
        assertThat(learner.learn(rows(draw(2, this::waveRow)), Order.GIVEN))
                .singleElement()
                .asString()
                .contains("not begun");
        assertThat(learner.learn(rows(draw(1, this::waveRow)), Order.GIVEN)).isEmpty();
    }

    private static List<String> warnings(Learner learner, double... x) {
        Predictor.Cursor cursor = learner.predictor().open(rows(List.of(row(0, x))), null);
        cursor.predict(0);
        return cursor.warnings();
    }
}
