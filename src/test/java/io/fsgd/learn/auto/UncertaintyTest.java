package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.numeric;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Waves.trained;
import static io.fsgd.learn.auto.Waves.wave;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.Losses;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The coverage of prediction intervals. {@link BandCoverageTest} has that of the bands. */
class UncertaintyTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({
        "type=auto, squared, 0.9", "type=auto, squared, 0.5", "type=auto, huber, 0.9",
        "type=auto, gamma, 0.9", "type=auto, poisson, 0.9", "type=fsgd, squared, 0.9"
    })
    void intervalsCoverTheirLevelAndWidenWithTheNoise(String settings, String loss, double level) {
        boolean positive = loss.equals("gamma") || loss.equals("poisson");
        Supplier<double[]> source = () -> {
            double[] x = random.doubles(2).toArray();
            double y = wave(x[0]) + (0.1 + 0.5 * x[1]) * random.nextGaussian();
            return row(positive ? Math.exp(y) : y, x);
        };
        Learner learner = Streams.trained(
                settings, ModelSpec.of(numeric(2).features(), Losses.of(loss, null, null)), draw(10_000, source));
        List<double[]> fresh = draw(10_000, source);
        Predictor.Cursor cursor = learner.predictor().open(Streams.rows(fresh), level);

        double[] rows = new double[2];
        double[] covered = new double[2];
        double[] widths = new double[2];
        for (int i = 0; i < fresh.size(); i++) {
            Prediction answer = cursor.predict(i);
            int half = fresh.get(i)[1] < 0.5 ? 0 : 1;
            rows[half]++;
            covered[half] += answer.lower <= fresh.get(i)[2] && fresh.get(i)[2] <= answer.upper ? 1 : 0;
            widths[half] += answer.upper - answer.lower;
            assertThat(answer.lower).isGreaterThanOrEqualTo(positive ? 0 : -10);
        }
        assertThat(covered[0] / rows[0]).isBetween(level - 0.04, level + 0.04);
        assertThat(covered[1] / rows[1]).isBetween(level - 0.04, level + 0.04);
        assertThat(widths[1] / rows[1]).isGreaterThan(1.7 * widths[0] / rows[0]);
    }

    @ParameterizedTest
    @CsvSource({"logistic,", "quantile, 0.5"})
    void aLossWithNoIntervalsSaysSo(String loss, Double quantile) {
        List<double[]> data = List.of(row(1, 0.5));
        Learner learner =
                trained(ModelSpec.of(numeric(1).features(), Losses.of(loss, quantile, null)), data, Order.DEFAULT);

        assertThatThrownBy(() -> learner.predictor().open(Streams.rows(data), 0.9))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining("no prediction intervals");
    }
}
