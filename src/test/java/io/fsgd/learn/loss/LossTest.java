package io.fsgd.learn.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.InvalidSpecException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LossTest {
    private static final double H = 1e-6;

    static List<Loss> losses() {
        return List.of(
                new SquaredLoss(),
                new LogisticLoss(),
                new PoissonLoss(),
                new GammaLoss(),
                new TweedieLoss(1.2),
                new TweedieLoss(1.8),
                new NegativeBinomialLoss(1e-4),
                new NegativeBinomialLoss(3),
                new HuberLoss(0.7),
                new QuantileLoss(0.85));
    }

    private static double[] targets(Loss loss) {
        return DoubleStream.of(-2.5, 0, 0.4, 1, 7)
                .filter(y -> loss.expected(y) == null)
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("losses")
    void gradientAndCurvatureMatchFiniteDifferences(Loss loss) {
        for (double y : targets(loss)) {
            for (double eta = -3.03; eta < 3; eta += 0.25) {
                double slope = (loss.value(y, eta + H) - loss.value(y, eta - H)) / (2 * H);
                double bend = (loss.gradient(y, eta + H) - loss.gradient(y, eta - H)) / (2 * H);
                assertThat(loss.gradient(y, eta)).isCloseTo(slope, within(1e-6));
                assertThat(loss.curvature(y, eta)).isCloseTo(bend, within(1e-6));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("losses")
    void aPerfectPredictionCostsNothing(Loss loss) {
        for (double y : targets(loss)) {
            assertThat(loss.link(y)).isFinite();
            assertThat(loss.value(y, loss.link(y))).isCloseTo(0, within(1e-12));
            assertThat(loss.response(loss.link(y))).isCloseTo(y, within(1e-12));
        }
    }

    @ParameterizedTest
    @MethodSource("losses")
    void responseAndGradientAreFiniteForAnyPrediction(Loss loss) {
        for (double eta : new double[] {-1e300, -800, 800, 1e300}) {
            assertThat(loss.response(eta)).isFinite();
            assertThat(loss.gradient(1, eta)).isFinite();
        }
    }

    @Test
    void targetsOutsideTheDomainAreToldWhatWouldBeRight() {
        assertThat(new LogisticLoss().expected(0.5)).isEqualTo("0 or 1");
        assertThat(new PoissonLoss().expected(-1)).contains("0 or more");
        assertThat(new GammaLoss().expected(0)).contains("above 0");
    }

    @Test
    void everyNameGivesTheLossOfThatName() {
        for (String name : Losses.NAMES) {
            assertThat(Losses.of(name, name.equals("quantile") ? 0.5 : null, null)
                            .name())
                    .isEqualTo(name);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "hinge,,,give one of squared",
        "quantile,,,needs 'quantile'",
        "quantile,1,,between 0 and 1",
        "squared,0.5,,only to the quantile loss",
        "quantile,0.5,1,only to the huber loss",
        "huber,,0,above 0"
    })
    void optionsThatDoNotFitAreRefused(String name, Double quantile, Double delta, String reason) {
        assertThatThrownBy(() -> Losses.of(name, quantile, delta))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(reason);
    }
}
