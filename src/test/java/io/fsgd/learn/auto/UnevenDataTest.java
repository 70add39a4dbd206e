package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Trials.error;
import static io.fsgd.learn.auto.Trials.predictOne;
import static io.fsgd.learn.auto.Trials.spec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.auto.Trials.Feed;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated tables with uneven weights, ties and rare causes. The property {@code fsgd.seed} draws other data. */
class UnevenDataTest {
    private final Random random = new Random(Long.getLong("fsgd.seed", 1));

    @ParameterizedTest
    @ValueSource(ints = {3000, 30_000})
    void aWeightOnTheRareClassIsNotTakenForMoreEvidence(int count) {
        ModelSpec spec = spec(Family.LOGISTIC.loss(), "cause", "noise");
        List<double[]> rows =
                Family.LOGISTIC.rows(random, count, () -> random.doubles(2).toArray(), x -> 2 * x[0] - 4.4).stream()
                        .map(x -> Streams.with(x, Rows.WEIGHT, Trials.target(x) > 0 ? 30 : 1))
                        .toList();

        assertThat(error(Feed.ONE_FILE.train(spec, rows), spec, rows, x -> 2 * x[0] - 4.4 + Math.log(30)))
                .isLessThan(35 / Math.sqrt(count));
    }

    @Test
    void ratesFromAHundredthToThousandsAreLearnedTogether() {
        ModelSpec spec = spec(Family.POISSON.loss(), "size", "noise");
        List<double[]> rows =
                Family.POISSON.rows(random, 3000, () -> random.doubles(2).toArray(), x -> 12 * x[0] - 4);

        assertThat(error(Feed.GIVEN_ORDER.train(spec, rows), spec, rows, x -> 12 * x[0] - 4))
                .isLessThan(0.1);
    }

    @Test
    void huberLossLearnsThoughMostTargetsAreTied() {
        ModelSpec spec = spec(Family.HUBER.loss(), "x");
        List<double[]> rows = draw(3000, () -> {
            double x = random.nextDouble();
            return row(x < 0.7 ? 0 : 100 + 5 * random.nextGaussian(), x);
        });

        assertThat(predictOne(Feed.ONE_FILE.train(spec, rows), spec, 0.85)).isCloseTo(100, within(2.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kind", "flag"})
    void aDozenRowsWithALargeEffectAreNotLostAmongManyWithNone(String feature) {
        ModelSpec spec = spec(Family.SQUARED.loss(), feature);
        List<double[]> rows = new ArrayList<>(draw(
                50_000, () -> row(random.nextGaussian(), feature.equals("kind") ? 2 + random.nextInt(5) : 0)));
        rows.addAll(draw(12, () -> row(10 + random.nextGaussian(), 1)));
        Collections.shuffle(rows, random);

        assertThat(predictOne(Feed.ONE_FILE.train(spec, rows), spec, 1)).isCloseTo(10, within(1.5));
    }

    @Test
    void aForecastFromDailyRowsStartsAtTheLatestLevel() {
        ModelSpec spec = spec(Family.SQUARED.loss(), "at");
        double start = Trials.time(LocalDate.of(2020, 1, 1));
        ToDoubleFunction<double[]> truth = x -> (x[0] - start) / 864_000;
        List<double[]> days = IntStream.range(0, 430)
                .mapToObj(day -> row(day / 10.0 + random.nextGaussian(), start + 86_400.0 * day))
                .toList();

        // A forecast held at the last day's true level is off by 1.8.
        assertThat(error(Feed.SINGLE_ROWS.train(spec, days.subList(0, 400)), spec, days.subList(400, 430), truth))
                .isLessThan(2.8);
    }
}
