package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.draw;
import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Trials.component;
import static io.fsgd.learn.auto.Trials.error;
import static io.fsgd.learn.auto.Trials.predict;
import static io.fsgd.learn.auto.Trials.spec;
import static io.fsgd.learn.auto.Trials.time;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.Component;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Streams;
import io.fsgd.learn.auto.Trials.Feed;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Generated tables of kinds that the first release got wrong. The property {@code fsgd.seed} draws other data. */
class OrdinaryTablesTest {
    private final Random random = new Random(Long.getLong("fsgd.seed", 1));

    private double[] uniform(int count) {
        return random.doubles(count).toArray();
    }

    private static double predictedOverSeen(ModelSpec spec, List<double[]> rows) {
        double predicted = Arrays.stream(predict(Feed.ONE_FILE.train(spec, rows), spec, rows))
                .sum();
        return predicted / rows.stream().mapToDouble(Trials::target).sum();
    }

    @Test
    void rareFailuresAreNotUnderpredicted() {
        List<double[]> rows = Family.LOGISTIC.rows(random, 24_000, () -> uniform(3), x -> 3 * x[0] - 6.4);

        assertThat(predictedOverSeen(spec(Family.LOGISTIC.loss(), "wear", "age", "load"), rows))
                .isBetween(0.93, 1.07);
    }

    @Test
    void amountsThatAreNearlyAllZeroAddUp() {
        List<double[]> rows = draw(6000, () -> {
            double[] x = uniform(2);
            return row(random.nextInt(35) == 0 ? Math.exp(6 + x[1] + 1.2 * random.nextGaussian()) : 0, x);
        });

        assertThat(predictedOverSeen(spec(Family.POISSON.loss(), "age", "value"), rows))
                .isBetween(0.9, 1.1);
    }

    @Test
    void aLowRateIsLearnedFromCountsWithExposures() {
        ModelSpec plain = spec(Family.POISSON.loss(), "age");
        ModelSpec spec = new ModelSpec(plain.features(), plain.loss(), "logExposure", Interactions.NONE, null);
        ToDoubleFunction<double[]> logRate = x -> 0.5 * Math.cos(5 * x[0]) - 2.2;
        List<double[]> rows = draw(20_000, () -> {
            double[] x = uniform(1);
            double offset = Math.log(random.nextDouble(0.1, 1));
            return Streams.with(
                    row(Family.POISSON.draw(random, logRate.applyAsDouble(x) + offset), x), Rows.OFFSET, offset);
        });

        assertThat(error(Feed.ONE_FILE.train(spec, rows), spec, draw(500, () -> row(0, uniform(1))), logRate))
                .isLessThan(0.1);
    }

    @Test
    void aFewHugeAmountsPutNoSpikesInAGammaModel() {
        ModelSpec spec = spec(Family.GAMMA.loss(), Trials.numbered(4));
        List<double[]> rows = draw(10_000, () -> {
            double[] x = uniform(4);
            return row(Math.exp(1 - x[2] + 2 * random.nextGaussian()), x);
        });

        // The mean of a log-normal amount is exp(μ + σ² / 2).
        assertThat(error(Feed.ONE_FILE.train(spec, rows), spec, rows, x -> 3 - x[2]))
                .isLessThan(0.3);
    }

    @Test
    void aCategoryOfNoiseMattersLessThanARealFlag() {
        ModelSpec spec = spec(Family.LOGISTIC.loss(), "flag", "kindOfAgent");
        List<double[]> rows = Family.LOGISTIC.rows(
                random,
                3000,
                () -> new double[] {random.nextInt(8) == 0 ? 1 : 0, random.nextInt(250)},
                x -> 0.8 - x[0]);

        Learner learner = Feed.ONE_FILE.train(spec, rows);

        assertThat(component(learner, "kindOfAgent").importance()
                        / component(learner, "flag").importance())
                .isLessThan(0.4);
    }

    @ParameterizedTest
    @CsvSource({"-9999, 5000", "1e6, 30000"})
    void aCodeFarFromTheOtherValuesDoesNotBendTheirCurve(double code, int count) {
        ModelSpec spec = spec(Family.SQUARED.loss(), "x");
        List<double[]> rows = draw(count, () -> {
            double x = random.nextInt(80) == 0 ? code : random.nextDouble(8);
            return row((x == code ? -25 : Math.cos(x)) + 0.3 * random.nextGaussian(), x);
        });
        List<double[]> ordinary = rows.stream().filter(x -> x[0] != code).toList();

        Learner learner = Feed.ONE_FILE.train(spec, rows);

        double[] predicted = predict(learner, spec, ordinary);
        assertThat(IntStream.range(0, predicted.length)
                        .mapToDouble(i -> Math.abs(predicted[i] - Math.cos(ordinary.get(i)[0])))
                        .max()
                        .orElseThrow())
                .isLessThan(1);
        assertThat(Trials.predictOne(learner, spec, code)).isBetween(-26.0, -24.0);
    }

    @ParameterizedTest
    @CsvSource({"5000, ONE_FILE", "5000, GIVEN_ORDER", "30000, ONE_FILE"})
    void thousandsOfLevelsEachGetTheirOwnEffect(int levels, Feed feed) {
        ModelSpec spec = spec(Family.SQUARED.loss(), "kindOfProduct");
        double[] effects = IntStream.range(0, levels)
                .mapToDouble(level -> 2.5 * random.nextGaussian())
                .toArray();
        List<double[]> rows = IntStream.range(0, 10 * levels)
                .mapToObj(i -> row(effects[i / 10] + random.nextGaussian(), Math.floorDiv(i, 10)))
                .toList();

        // The mean of ten rows is off by 0.32.
        assertThat(error(feed.train(spec, rows), spec, rows, x -> effects[(int) x[0]]))
                .isLessThan(0.4);
    }

    @ParameterizedTest
    @CsvSource({"2000, ONE_FILE, 0.08", "60000, GIVEN_ORDER, 0.03"})
    void theDifferencesBetweenNearlyEqualFeaturesAreLearned(int count, Feed feed, double bound) {
        ModelSpec spec = spec(Family.SQUARED.loss(), Trials.numbered(18));
        ToDoubleFunction<double[]> truth = x -> IntStream.range(0, 18)
                .mapToDouble(k -> k < 9 ? 8 * x[k] : -8 * x[k])
                .sum();
        Supplier<double[]> source = () -> {
            double shared = random.nextGaussian();
            double[] x = IntStream.range(0, 18)
                    .mapToDouble(k -> shared + 0.03 * random.nextGaussian())
                    .toArray();
            return row(truth.applyAsDouble(x) + 0.3 * random.nextGaussian(), x);
        };

        assertThat(error(feed.train(spec, draw(count, source)), spec, draw(1000, source), truth))
                .isLessThan(bound);
    }

    @ParameterizedTest
    @CsvSource({"1000", "150000"})
    void theRealPairsAreShownAndNoOthers(int count) {
        ModelSpec spec = Trials.searchingPairs(spec(Family.SQUARED.loss(), Trials.numbered(10)));
        List<double[]> rows = draw(count, () -> {
            double[] x = uniform(10);
            double mean = Math.cos(7 * x[9]) + (x[3] > 0.4 ? 1 : 0) + 3 * x[1] * x[9] + 2 * Math.abs(x[4] - x[6]);
            return row(mean + 0.5 * random.nextGaussian(), x);
        });

        assertThat(Trials.pairs(Feed.ONE_FILE.train(spec, rows)))
                .extracting(Component::term)
                .containsExactlyInAnyOrder("x1:x9", "x4:x6");
    }

    @Test
    void aLateShiftInLevelCarriesIntoTheForecast() {
        ModelSpec spec = spec(Family.SQUARED.loss(), "at");
        List<double[]> days = IntStream.range(0, 1230)
                .mapToObj(i -> row(
                        (i < 1150 ? 80 : 50) + 2 * random.nextGaussian(),
                        time(LocalDate.of(2019, 3, 5).plusDays(i))))
                .toList();

        assertThat(error(Feed.ONE_FILE.train(spec, days.subList(0, 1200)), spec, days.subList(1200, 1230), x -> 50))
                .isLessThan(4);
    }

    @Test
    void monthlyFiguresDatedAtTheMonthsEndKeepTheirSeason() {
        ModelSpec spec = spec(Family.SQUARED.loss(), "at");
        double[] season = {62, 55, 58, 64, 70, 71, 69, 98, 72, 66, 60, 75};
        List<double[]> months = IntStream.range(0, 48)
                .mapToObj(i -> row(
                        season[i % 12] + 2 * random.nextGaussian(),
                        time(YearMonth.of(2017, 1).plusMonths(i).atEndOfMonth())))
                .toList();
        ToDoubleFunction<double[]> truth =
                x -> season[LocalDate.ofEpochDay((long) (x[0] / 86_400)).getMonthValue() - 1];

        assertThat(error(Feed.ONE_FILE.train(spec, months.subList(0, 36)), spec, months.subList(36, 48), truth))
                .isLessThan(2.5);
    }
}
