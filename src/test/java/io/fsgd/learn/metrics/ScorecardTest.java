package io.fsgd.learn.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fsgd.learn.InvalidStateException;
import io.fsgd.learn.loss.GammaLoss;
import io.fsgd.learn.loss.HuberLoss;
import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.PoissonLoss;
import io.fsgd.learn.loss.QuantileLoss;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ScorecardTest {
    private final Random random = new Random(1);

    static List<Loss> losses() {
        return List.of(
                new SquaredLoss(),
                new LogisticLoss(),
                new PoissonLoss(),
                new GammaLoss(),
                new HuberLoss(0.7),
                new HuberLoss(null),
                new QuantileLoss(0.97));
    }

    /** A skewed target, so that the mean, the median and Huber's location all differ. */
    private double target(Loss loss, double eta) {
        if (loss instanceof LogisticLoss) {
            return random.nextDouble() < loss.response(eta) ? 1 : 0;
        }
        double noise = random.nextExponential();
        return loss instanceof PoissonLoss || loss instanceof GammaLoss ? noise * Math.exp(eta) : noise + eta;
    }

    @Test
    void scoresAreWeightedMeansOverAllRowsButTheFirst() {
        Scorecard card = new Scorecard(new SquaredLoss());
        card.record(10, 0, 1, 0);
        assertThat(card.metrics(Map.of()).overall()).isNull();
        card.record(12, 11, 3, 0);
        card.record(1000, 0, 0, 0);
        card.record(9.5, 12.5, 1, 0);

        Metrics metrics = card.metrics(Map.of("s", 2));
        assertThat(metrics.measure()).isEqualTo("rmse");
        assertThat(metrics.overall()).isEqualTo(new Metrics.Score(Math.sqrt(3), 2, Map.of("mae", 1.5)));
        assertThat(metrics.curve()).containsExactly(new Metrics.Point(4, Math.sqrt(3), 2));
        assertThat(metrics.learner()).containsEntry("s", 2);
    }

    @ParameterizedTest
    @MethodSource("losses")
    void theBaselineIsAsGoodAsTheBestConstantBesideTheOffset(Loss loss) {
        double best = Double.POSITIVE_INFINITY;
        double baseline = 0;
        for (double constant = -1.2; constant < 3; constant += 0.1) {
            random.setSeed(2);
            Scorecard card = new Scorecard(loss);
            for (int i = 0; i < 10_000; i++) {
                double offset = random.nextGaussian();
                card.record(target(loss, offset - 1), constant + offset, 1 + i % 3, offset);
            }
            Metrics.Score overall = card.metrics(Map.of()).overall();
            best = Math.min(best, overall.loss());
            baseline = overall.baseline();
        }
        assertThat(baseline).isCloseTo(best, withinPercentage(1.5));
    }

    @ParameterizedTest
    @CsvSource({"1e9, 1", "0, 1e9", "0, 1e-9"})
    void scoresFollowTheScaleOfTheTarget(double shift, double scale) {
        for (Loss loss : List.of(new SquaredLoss(), new QuantileLoss(0.9))) {
            Scorecard plain = new Scorecard(loss);
            Scorecard scaled = new Scorecard(loss);
            for (int i = 0; i < 3000; i++) {
                double y = random.nextGaussian();
                plain.record(y, y / 2, 1, 0);
                scaled.record(shift + scale * y, shift + scale * y / 2, 1, 0);
            }
            Metrics.Score expected = plain.metrics(Map.of()).overall();
            Metrics.Score actual = scaled.metrics(Map.of()).overall();
            assertThat(actual.loss() / scale).isCloseTo(expected.loss(), withinPercentage(0.1));
            assertThat(actual.baseline() / scale).isCloseTo(expected.baseline(), withinPercentage(0.1));
        }
    }

    @ParameterizedTest
    @MethodSource("losses")
    void theRecentScoreRecoversFromOneHugeOutlier(Loss loss) {
        double outlier = loss instanceof LogisticLoss ? 1 : Double.MAX_VALUE;
        for (int position : new int[] {0, 700}) {
            Scorecard clean = new Scorecard(loss);
            Scorecard hit = new Scorecard(loss);
            for (int i = 0; i < 2500; i++) {
                double y = target(loss, 0);
                clean.record(y, 0.5, 1, 0);
                hit.record(i == position ? outlier : y, i == position ? -1e300 : 0.5, 1, 0);
            }
            Metrics.Score expected = clean.metrics(Map.of()).recent();
            Metrics metrics = new Scorecard(loss, hit.state()).metrics(Map.of());
            assertThat(metrics.overall().loss()).isFinite();
            assertThat(metrics.overall().baseline()).isFinite();
            assertThat(metrics.recent().loss()).isEqualTo(expected.loss());
            assertThat(metrics.recent().baseline()).isCloseTo(expected.baseline(), withinPercentage(1));
        }
    }

    @ParameterizedTest
    @MethodSource("losses")
    void aRestoreAfterEveryRowChangesNothing(Loss loss) {
        Scorecard straight = new Scorecard(loss);
        Scorecard restored = new Scorecard(loss);
        for (int i = 0; i < 1300; i++) {
            double y = target(loss, 0);
            double weight = i % 100 == 99 ? 1e300 : i % 4;
            straight.record(y, 0.3, weight, 0.1);
            restored = new Scorecard(loss, restored.state());
            restored.record(y, 0.3, weight, 0.1);
        }
        assertThat(restored.metrics(Map.of())).isEqualTo(straight.metrics(Map.of()));
    }

    @Test
    void theCurveStaysBoundedAndEndsAtTheLastRow() {
        Scorecard card = new Scorecard(new SquaredLoss());
        for (int i = 0; i < 100_001; i++) {
            card.record(0, i < 50_000 ? 2 : 1, 1, 0);
        }
        List<Metrics.Point> curve = card.metrics(Map.of()).curve();
        assertThat(curve).hasSizeBetween(32, 64).endsWith(new Metrics.Point(100_001, 1, 0));
        assertThat(curve.get(0).loss()).isEqualTo(2);
    }

    @Test
    void aStateWhoseCurveDoesNotFitItsRowsIsRefused() {
        Loss loss = new SquaredLoss();
        assertThatThrownBy(() -> new Scorecard(loss, new Scorecard(loss).state().put("rows", 100L)))
                .isInstanceOf(InvalidStateException.class)
                .hasMessageContaining("stretches");
    }
}
