package io.fsgd.learn.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.MultinomialLoss;
import io.fsgd.learn.loss.PoissonLoss;
import io.fsgd.learn.loss.QuantileLoss;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.learn.loss.TweedieLoss;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HealthTest {
    private static final String WORSE = "worse than a constant";
    private static final String UNBALANCED = "do not add up";

    /** A target whose true value on the link scale is {@code centre + slope * z} for a standard normal z. */
    record Source(
            String name, Loss loss, double centre, double slope, ToDoubleBiFunction<SplittableRandom, Double> draw) {
        /** Scores a model that is off by {@code bias}, and by an error that shrinks as a learner's would. */
        void feed(Scorecard card, SplittableRandom random, int rows, double bias) {
            for (int row = 0; row < rows; row++) {
                double eta = centre + slope * random.nextGaussian();
                double error = 2 * random.nextGaussian() / Math.sqrt(10.0 + (double) card.rows());
                card.record(draw.applyAsDouble(random, loss.response(eta)), eta + error + bias, 1, 0);
            }
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static double event(SplittableRandom random, double chance) {
        return random.nextDouble() < chance ? 1 : 0;
    }

    private static double claim(SplittableRandom random, double mean) {
        return event(random, 0.03) * mean / 0.03 * Math.exp(random.nextGaussian() - 0.5);
    }

    private static final Source LINE =
            new Source("line", new SquaredLoss(), 50, 2, (random, mean) -> mean + random.nextGaussian());
    private static final Source FRAUD = new Source("1% events", new LogisticLoss(), -5, 1, HealthTest::event);
    private static final Source CLAIMS = new Source("97% zeros", new TweedieLoss(1.5), 3, 0.5, HealthTest::claim);

    static List<Source> sound() {
        return List.of(
                LINE,
                FRAUD,
                CLAIMS,
                new Source("pure noise", new SquaredLoss(), 0, 0, (random, mean) -> random.nextGaussian()),
                new Source("constant", new SquaredLoss(), 0.1, 0, (random, mean) -> mean),
                new Source(
                        "Cauchy noise",
                        new SquaredLoss(),
                        0,
                        0,
                        (random, mean) -> Math.tan(Math.PI * random.nextDouble())),
                new Source(
                        "log-normal",
                        new SquaredLoss(),
                        7,
                        0,
                        (random, mean) -> mean * Math.exp(2 * random.nextGaussian() - 2)),
                new Source("0.1% events", new LogisticLoss(), -7, 0, HealthTest::event),
                new Source("99.9% events", new LogisticLoss(), 7, 0.5, HealthTest::event),
                new Source("low counts", new PoissonLoss(), -4, 0.3, HealthTest::event),
                new Source(
                        "upper quantile",
                        new QuantileLoss(0.9),
                        0,
                        0,
                        (random, mean) -> random.nextGaussian() - 1.2816));
    }

    @ParameterizedTest
    @MethodSource("sound")
    void aSoundModelIsNeverAccused(Source source) {
        List<String> warnings = new ArrayList<>();
        for (int seed = 0; seed < Integer.getInteger("seeds", 5); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Scorecard card = new Scorecard(source.loss());
            while (card.rows() < 50_000) {
                source.feed(card, random, 10 + (int) card.rows() / 10, 0);
                warnings.addAll(card.warnings());
            }
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void predictingTooFewRareEventsIsOutOfBalance() {
        Scorecard events = new Scorecard(FRAUD.loss());
        FRAUD.feed(events, new SplittableRandom(1), 30_000, Math.log(0.13));
        Scorecard amounts = new Scorecard(CLAIMS.loss());
        CLAIMS.feed(amounts, new SplittableRandom(1), 50_000, Math.log(0.33));

        assertThat(events.warnings()).anyMatch(warning -> warning.contains(UNBALANCED));
        assertThat(amounts.warnings()).anyMatch(warning -> warning.contains(UNBALANCED));
    }

    @Test
    void aSuddenFailureShowsWithinAThousandRowsAndPassesWithIt() {
        SplittableRandom random = new SplittableRandom(1);
        Scorecard card = new Scorecard(LINE.loss());
        LINE.feed(card, random, 200_000, 0);
        LINE.feed(card, random, 1000, 4);

        assertThat(card.warnings()).hasSize(2);
        assertThat(card.warnings().get(0)).contains(WORSE, "rmse");
        assertThat(card.warnings().get(1)).contains(UNBALANCED);
        assertThat(new Scorecard(LINE.loss(), card.state()).warnings()).isEqualTo(card.warnings());

        LINE.feed(card, random, 1100, 0);
        assertThat(card.warnings()).isEmpty();
    }

    @Test
    void oneWildTargetNeitherRaisesAnAlarmNorHidesALaterFailure() {
        SplittableRandom random = new SplittableRandom(1);
        Scorecard card = new Scorecard(LINE.loss());
        LINE.feed(card, random, 5000, 0);
        card.record(1e12, 50, 1, 0);
        LINE.feed(card, random, 100, 0);
        assertThat(card.warnings()).isEmpty();

        LINE.feed(card, random, 2000, 4);
        assertThat(card.warnings()).hasSize(2);
    }

    @Test
    void severalClassesAreScoredAgainstTheirShares() {
        Scorecard card = new Scorecard(new MultinomialLoss());
        List<String> known = List.of("a", "b");
        for (int row = 0; row < 4000; row++) {
            card.recordClass(row % 4 == 0 ? "b" : "a", known, new double[] {0.2, 0.8}, 1, 1);
        }
        card.recordClass("new", known, new double[] {0.2, 0.8}, 1, 1);

        Metrics.Score score = new Scorecard(new MultinomialLoss(), card.state())
                .metrics(Map.of())
                .overall();
        assertThat(score.loss()).isCloseTo(-0.75 * Math.log(0.2) - 0.25 * Math.log(0.8), within(0.005));
        assertThat(score.baseline()).isCloseTo(-0.75 * Math.log(0.75) - 0.25 * Math.log(0.25), within(0.005));
        assertThat(score.others().get("accuracy")).isCloseTo(0.25, within(0.001));
        assertThat(score.recall()).isEqualTo(Map.of("a", 0.0, "b", 1.0, "new", 0.0));
        assertThat(card.warnings()).singleElement().asString().contains(WORSE);
    }
}
