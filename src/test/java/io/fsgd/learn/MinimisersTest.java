package io.fsgd.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.Losses;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each target is drawn so that the loss's minimiser, less the offset, is {@code sin(2πx)}. */
class MinimisersTest {
    private final Random random = new Random(1);

    private List<double[]> draw(Loss loss, Double quantile) {
        return Streams.draw(40_000, () -> {
            double x = random.nextDouble();
            double offset = random.nextDouble(-1, 1);
            double mean = loss.response(Math.sin(2 * Math.PI * x) + offset);
            double y = switch (loss.name()) {
                case "logistic" -> random.nextDouble() < mean ? 1 : 0;
                case "poisson" -> arrivals(mean);
                case "gamma" -> mean * random.nextExponential();
                case "huber" -> mean + (random.nextInt(50) == 0 ? 1e6 : random.nextGaussian() / 2);
                default -> mean + random.nextDouble() - quantile;
            };
            return Streams.with(Streams.row(y, x), Rows.OFFSET, offset);
        });
    }

    private int arrivals(double time) {
        int count = 0;
        for (double next = random.nextExponential(); next < time; next += random.nextExponential()) {
            count++;
        }
        return count;
    }

    private static void assertFinds(String settings, Loss loss, List<double[]> rows, double tolerance) {
        Learner learner =
                Streams.learner(settings, ModelSpec.of(Streams.numeric(1).features(), loss));
        learner.learn(Streams.rows(rows), Order.DEFAULT);
        assertThat(loss.link(Streams.predict(learner, 0.25))).as(settings).isCloseTo(1, within(tolerance));
        assertThat(loss.link(Streams.predict(learner, 0.75))).as(settings).isCloseTo(-1, within(tolerance));
    }

    @ParameterizedTest
    @CsvSource({"logistic,,", "poisson,,", "gamma,,", "huber,,0.5", "quantile,0.8,"})
    void thePapersLearnersFindIt(String name, Double quantile, Double delta) {
        Loss loss = Losses.of(name, quantile, delta);
        List<double[]> rows = draw(loss, quantile);

        for (String settings :
                List.of("type=fsgd a=8 b=0.5", "type=lepski a=8 b=1 sMin=2 sMax=3", "type=sieve a=0.3 omega=0.6")) {
            assertFinds(settings, loss, rows, 0.15);
        }
    }

    @ParameterizedTest
    @CsvSource({"logistic,,", "poisson,,", "gamma,,", "huber,,0.5", "huber,,", "quantile,0.8,", "quantile,0.05,"})
    void theAutoLearnerFindsIt(String name, Double quantile, Double delta) {
        Loss loss = Losses.of(name, quantile, delta);
        List<double[]> rows = draw(loss, quantile);

        for (int count : new int[] {3_000, 40_000}) {
            assertFinds("type=auto", loss, rows.subList(0, count), 14 / Math.sqrt(count));
        }
    }
}
