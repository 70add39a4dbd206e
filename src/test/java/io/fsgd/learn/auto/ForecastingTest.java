package io.fsgd.learn.auto;

import static io.fsgd.learn.Streams.row;
import static io.fsgd.learn.auto.Trials.predictOne;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Interactions;
import io.fsgd.learn.InvalidStateException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.Method;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Prediction;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.State;
import io.fsgd.learn.Timing;
import io.fsgd.learn.auto.Trials.Feed;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.Losses;
import io.fsgd.store.codec.StateCodec;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated series whose truth is known. A row is its time, and the number of its shop if there are several. */
class ForecastingTest {
    private static final LocalDate FIRST = LocalDate.of(2020, 1, 1);
    private static final double[] WILD = {-1, 0, 1e-320, 1e139, 1e300, -1e300, Double.NaN};

    private final Random random = new Random(Long.getLong("fsgd.seed", 1));

    private static double at(double day) {
        return Trials.time(FIRST) + 86_400 * day;
    }

    private static ModelSpec model(Loss loss, Integer keepRows, List<String> series, String... features) {
        return new ModelSpec(
                Trials.spec(loss, features).features(),
                loss,
                null,
                Interactions.NONE,
                null,
                null,
                keepRows,
                new Timing("at", series, null));
    }

    private static ModelSpec single(Loss loss) {
        return model(loss, null, List.of(), "at");
    }

    private static ModelSpec shops(Integer keepRows) {
        return model(Family.SQUARED.loss(), keepRows, List.of("kind"), "at", "kind");
    }

    private static List<double[]> days(int from, int to, IntToDoubleFunction target) {
        return IntStream.range(from, to)
                .mapToObj(day -> row(target.applyAsDouble(day), at(day)))
                .toList();
    }

    /** The target is a function of the day and the shop. */
    private static List<double[]> panel(int from, int to, int shops, DoubleBinaryOperator target) {
        return IntStream.range(from * shops, to * shops)
                .mapToObj(i -> new int[] {i / shops, i % shops})
                .map(cell -> row(target.applyAsDouble(cell[0], cell[1]), at(cell[0]), cell[1]))
                .toList();
    }

    private double[][] walks(int series, int steps) {
        double[][] walks = new double[series][steps];
        for (double[] walk : walks) {
            for (int step = 1; step < steps; step++) {
                walk[step] = walk[step - 1] + random.nextGaussian();
            }
        }
        return walks;
    }

    private static double miss(Learner learner, ModelSpec spec, List<double[]> rows) {
        double[] predicted = Trials.predict(learner, spec, rows);
        return Math.sqrt(IntStream.range(0, rows.size())
                .mapToDouble(r -> Math.pow(predicted[r] - Trials.target(rows.get(r)), 2))
                .average()
                .orElseThrow());
    }

    private static double coverage(Learner learner, ModelSpec spec, List<double[]> rows) {
        Predictor.Cursor cursor = learner.predictor().open(Trials.batch(spec, rows, null), 0.9);
        return IntStream.range(0, rows.size())
                .mapToDouble(r -> {
                    Prediction answer = cursor.predict(r);
                    return answer.lower <= Trials.target(rows.get(r)) && Trials.target(rows.get(r)) <= answer.upper
                            ? 1
                            : 0;
                })
                .average()
                .orElseThrow();
    }

    private static List<String> warnings(Learner learner, ModelSpec spec, double... x) {
        Predictor.Cursor cursor = learner.predictor().open(Trials.batch(spec, List.of(row(Double.NaN, x)), null), null);
        cursor.predict(0);
        return cursor.warnings();
    }

    private static byte[] bytes(Learner learner) {
        return StateCodec.encode(learner.state());
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_FILE", "HUNDREDS"})
    void aPassingShockFadesWithTheLead(Feed feed) {
        ModelSpec spec = single(Family.SQUARED.loss());
        double[] shock = {0};
        Learner learner = feed.train(
                spec,
                days(0, 1000, day -> 100 + (shock[0] = 0.8 * shock[0] + (day == 999 ? 10 : random.nextGaussian()))));

        assertThat(predictOne(learner, spec, at(1000)) - 100).isCloseTo(0.8 * shock[0], within(2.0));
        assertThat(predictOne(learner, spec, at(1040))).isCloseTo(100, within(2.0));
    }

    @ParameterizedTest
    @CsvSource({"SQUARED, ONE_FILE", "SQUARED, SINGLE_ROWS", "POISSON, HUNDREDS", "QUANTILE, ONE_FILE"})
    void aLastingShiftStays(Family family, Feed feed) {
        ModelSpec spec = single(family.loss());
        Learner learner =
                feed.train(spec, days(0, 730, day -> (day < 670 ? 10 : 100) * (1 + random.nextGaussian() / 20)));

        assertThat(miss(learner, spec, days(730, 758, day -> 100))).isLessThan(12);
    }

    @ParameterizedTest
    @CsvSource({"poisson, 600, 60", "poisson, 400, 60", "tweedie, 600, 60", "quantile, 600, 200"})
    void salesThatBeginAfterMonthsOfZerosAreForecast(String loss, int zeros, int sales) {
        ModelSpec spec = single(Losses.of(loss, loss.equals("quantile") ? 0.5 : null, null));
        Learner learner = Feed.GIVEN_ORDER.train(
                spec, days(0, zeros + sales, day -> day < zeros ? 0 : Family.POISSON.draw(random, Math.log(20))));

        assertThat(miss(learner, spec, days(zeros + sales, zeros + sales + 28, day -> 20)))
                .isLessThan(5);
    }

    @Test
    void shocksThatADaysRowsShareAreKnownInsideThePeriodAndLeftOutAfterIt() {
        ModelSpec spec = model(Family.SQUARED.loss(), null, List.of(), "at", "kind");
        double[] weather = DoubleStream.generate(() -> 10 * random.nextGaussian())
                .limit(800)
                .toArray();
        DoubleBinaryOperator truth = (day, shop) -> 5 * shop + (day < 800 ? weather[(int) day] : 0);
        Learner learner = Feed.ONE_FILE.train(
                spec, panel(0, 800, 12, (day, shop) -> truth.applyAsDouble(day, shop) + 3 * random.nextGaussian()));

        assertThat(miss(learner, spec, panel(0, 800, 12, truth))).isLessThan(1.1);
        assertThat(miss(learner, spec, panel(800, 890, 12, truth))).isLessThan(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {100_000, 3000})
    void randomWalksAreCarriedOnWithIntervalsThatWiden(int keepRows) {
        ModelSpec spec = shops(keepRows);
        double[][] walks = walks(100, 232);
        DoubleBinaryOperator truth = (day, shop) -> 50 * shop + walks[(int) shop][(int) day];
        Learner learner = Feed.HUNDREDS.train(spec, panel(0, 200, 100, truth));

        for (int lead : new int[] {1, 4, 32}) {
            List<double[]> later = panel(199 + lead, 200 + lead, 100, truth);
            assertThat(miss(learner, spec, later)).isLessThan(1.3 * Math.sqrt(lead));
            assertThat(coverage(learner, spec, later)).isBetween(0.8, 0.98);
        }
        assertThat((long) learner.metrics().learner().get("sampleRows")).isLessThanOrEqualTo(keepRows);
    }

    @Test
    void intervalsAreWiderJustAfterAShockThatMayOrMayNotLast() {
        ModelSpec spec = single(Family.SQUARED.loss());
        double[] level = {0};
        Learner learner =
                Feed.ONE_FILE.train(spec, days(0, 1500, day -> level[0] = 0.9 * level[0] + random.nextGaussian()));
        ToDoubleFunction<Integer> widthAWeekAfter = last -> {
            Prediction answer = learner.predictor()
                    .open(Trials.batch(spec, days(last + 7, last + 8, day -> 0), null), 0.9)
                    .predict(0);
            return answer.upper - answer.lower;
        };
        Feed.SINGLE_ROWS.teach(learner, spec, days(1500, 1510, day -> random.nextGaussian()));
        double usual = widthAWeekAfter.applyAsDouble(1509);

        Feed.SINGLE_ROWS.teach(learner, spec, days(1510, 1516, day -> 2.0 * (day - 1509)));

        assertThat(widthAWeekAfter.applyAsDouble(1515)).isGreaterThan(1.5 * usual);
    }

    @Test
    void aOneOffEventIsNotForecastForTheNextWeek() {
        ModelSpec spec = shops(null);
        // Each shop's week drifts, so that the seasons among the states matter.
        double[][] weeks = walks(40 * 7, 61);
        DoubleBinaryOperator truth = (day, shop) -> weeks[(int) (7 * shop + day % 7)][(int) (day / 7)];
        Learner learner = Feed.ONE_FILE.train(spec, panel(0, 410, 40, truth));

        Feed.HUNDREDS.teach(
                learner,
                spec,
                panel(
                        410,
                        416,
                        40,
                        (day, shop) -> truth.applyAsDouble(day, shop) + (day == 410 && shop == 0 ? 60 : 0)));

        assertThat(miss(learner, spec, panel(417, 418, 1, truth))).isLessThan(15);
    }

    @Test
    void aSeasonThatWasSeenOnceMayBeAWalk() {
        ModelSpec spec = single(Family.SQUARED.loss());
        double covered = Arrays.stream(walks(20, 425))
                .mapToDouble(walk -> coverage(
                        Feed.ONE_FILE.train(spec, days(0, 365, day -> walk[day])),
                        spec,
                        days(365, 425, day -> walk[day])))
                .average()
                .orElseThrow();

        assertThat(covered).isBetween(0.75, 0.98);
    }

    @Test
    void successiveStepsOfADayThatErrAlikeAreLessEvidence() {
        ModelSpec spec = single(Family.SQUARED.loss());
        double[] error = {0};
        Function<Double, Object> designEffect = persistence -> ((Map<?, ?>) Feed.ONE_FILE
                        .train(
                                spec,
                                IntStream.range(0, 4800)
                                        .mapToObj(step -> {
                                            error[0] = persistence * error[0] + random.nextGaussian();
                                            return row(error[0], at(step / 48.0));
                                        })
                                        .toList())
                        .metrics()
                        .learner()
                        .get("solve"))
                .get("designEffect");

        assertThat((double) designEffect.apply(0.9)).isGreaterThan(3);
        assertThat((double) designEffect.apply(0.0)).isLessThan(1.1);
    }

    @Test
    void theLossByLeadAfterOneUploadIsWhatLaterRowsGet() {
        double[][] walks = walks(100, 200);
        Learner learner =
                Feed.ONE_FILE.train(shops(null), panel(0, 200, 100, (day, shop) -> walks[(int) shop][(int) day]));

        assertThat(learner.metrics().byLead().subList(0, 5)).allSatisfy(lead -> {
            assertThat(lead.loss() / Math.sqrt((lead.from() + lead.to()) / 2.0)).isBetween(0.9, 1.2);
            assertThat(lead.coverage()).isBetween(0.83, 0.96);
            assertThat(lead.stepSeconds()).isEqualTo(86_400);
        });
    }

    @Test
    void eachSeriesHasASeasonOfItsOwn() {
        ModelSpec spec = shops(null);
        DoubleBinaryOperator truth = (day, shop) -> day % 7 == shop % 7 ? 10 : 0;
        Learner learner = Feed.ONE_FILE.train(
                spec, panel(0, 140, 30, (day, shop) -> truth.applyAsDouble(day, shop) + random.nextGaussian()));

        assertThat(miss(learner, spec, panel(140, 154, 30, truth))).isLessThan(0.7);
    }

    @Test
    void aNewSeriesIsForecastFromThoseThatShareItsKeys() {
        ModelSpec spec = model(
                Family.SQUARED.loss(), null, List.of("kindOfShop", "kindOfBrand"), "at", "kindOfShop", "kindOfBrand");
        List<double[]> rows =
                panel(0, 100, 24, (day, series) -> 10 * Math.floor(series / 5) + series % 5 + random.nextGaussian())
                        .stream()
                        .map(x -> row(x[2], x[0], Math.floor(x[1] / 5), x[1] % 5))
                        .toList();
        Learner learner = Feed.ONE_FILE.train(spec, rows);

        assertThat(predictOne(learner, spec, at(101), 4, 4)).isCloseTo(44, within(0.7));
        assertThat(warnings(learner, spec, at(101), 4, 4))
                .singleElement()
                .asString()
                .contains("is new");
        assertThat(warnings(learner, spec, at(101), 4, 3)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"shuffled", "by series", "with gaps"})
    void rowsMayComeInAnyOrder(String order) {
        ModelSpec spec = shops(null);
        double[][] walks = walks(40, 151);
        DoubleBinaryOperator truth = (day, shop) -> walks[(int) shop][(int) day];
        List<double[]> rows = new ArrayList<>(panel(0, 150, 40, truth));
        switch (order) {
            case "shuffled" -> Collections.shuffle(rows, random);
            case "by series" -> rows.sort(Comparator.comparingDouble(x -> x[1]));
            default -> rows.removeIf(x -> x[0] < at(2 * x[1]) || (x[0] < at(149) && random.nextInt(3) == 0));
        }

        assertThat(miss(Feed.HUNDREDS.train(spec, rows), spec, panel(150, 151, 40, truth)))
                .isLessThan(1.5);
    }

    @Test
    void aWrongYearDoesNotEndTheForecasts() {
        ModelSpec spec = single(Family.SQUARED.loss());
        double[] walk = walks(1, 500)[0];
        Learner learner = Feed.ONE_FILE.train(spec, days(0, 400, day -> walk[day]));

        assertThat(learner.learn(Trials.batch(spec, List.of(row(0, at(4000))), null), Order.DEFAULT))
                .anyMatch(warning -> warning.contains("wrong year"));
        Feed.SINGLE_ROWS.teach(learner, spec, days(400, 500, day -> walk[day]));

        assertThat(predictOne(learner, spec, at(500))).isCloseTo(walk[499], within(1.0));
    }

    @Test
    void datesAndNthWeekdaysGetEffectsWhereTheDataHasThem() {
        ModelSpec spec = model(Family.SQUARED.loss(), null, List.of(), "at", "kind");
        DoubleBinaryOperator truth = (day, shop) -> {
            LocalDate date = FIRST.plusDays((long) day);
            boolean thursday = date.getDayOfWeek() == DayOfWeek.THURSDAY
                    && date.getMonthValue() == 11
                    && (date.getDayOfMonth() - 1) / 7 == 3;
            return thursday || (date.getMonthValue() == 7 && date.getDayOfMonth() == 4) ? -30 : 0;
        };
        double[] weather =
                DoubleStream.generate(random::nextGaussian).limit(1826).toArray();
        Learner learner = Feed.ONE_FILE.train(
                spec,
                panel(
                        0,
                        1826,
                        3,
                        (day, shop) -> truth.applyAsDouble(day, shop) + weather[(int) day] + random.nextGaussian()));

        // One such day that was missed would alone make this 1.6.
        assertThat(miss(learner, spec, panel(1826, 2191, 3, truth))).isLessThan(0.8);
    }

    @Test
    void aProbabilityWhoseLevelWandersIsNotTakenForSure() {
        ModelSpec spec = model(Family.LOGISTIC.loss(), null, List.of(), "at", "x");
        double[] walk = walks(1, 4000)[0];
        List<double[]> rows = IntStream.range(0, 4000)
                .mapToObj(hour -> {
                    double x = walk[hour] + 2 * random.nextGaussian();
                    return row(x > walk[hour] ? 1 : 0, at(hour / 24.0), x);
                })
                .toList();
        Learner learner = Feed.ONE_FILE.train(spec, rows.subList(0, 3000));

        double loss = 0;
        for (int from = 3000; from < 4000; from += 20) {
            List<double[]> next = rows.subList(from, from + 20);
            double[] predicted = Trials.predict(learner, spec, next);
            for (int r = 0; r < 20; r++) {
                loss -= Math.log(Trials.target(next.get(r)) > 0 ? predicted[r] : 1 - predicted[r]) / 1000;
            }
            Feed.ONE_FILE.teach(learner, spec, next);
        }

        assertThat(loss).isLessThan(0.75);
    }

    private List<double[]> mixed(Family family, int count) {
        return IntStream.range(0, count)
                .mapToObj(r -> {
                    double day = Math.floor(r / 8.0) - (random.nextInt(20) == 0 ? 5 : 0);
                    double x = random.nextDouble();
                    return row(
                            family.draw(random, x + Math.sin(day / 20)),
                            random.nextInt(50) == 0 ? Double.NaN : at(day),
                            random.nextInt(4 + r / 30),
                            x);
                })
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"SQUARED, 400", "POISSON, 100000", "LOGISTIC, 400", "QUANTILE, 400"})
    void batchSplitsRestartsAndQuestionsChangeNoBit(Family family, int keepRows) {
        ModelSpec spec = model(family.loss(), keepRows, List.of("kind"), "at", "kind", "x");
        List<double[]> rows = mixed(family, 2500);
        Method method = new AutoMethod();
        Learner restarted = method.create(spec);
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + 1 + from / 20);
            restarted = method.restore(spec, StateCodec.decode(bytes(restarted)));
            restarted.learn(Trials.batch(spec, rows.subList(from, to), null), Order.GIVEN);
            predictOne(restarted, spec, at(1000), 1, 0.5);
        }

        assertThat(Arrays.mismatch(bytes(restarted), bytes(Feed.GIVEN_ORDER.train(spec, rows))))
                .isEqualTo(-1);
    }

    @Test
    void anEarlierPredictorKeepsItsAnswersAndTheContributionsAddUp() {
        ModelSpec spec = model(Family.POISSON.loss(), null, List.of("kind"), "at", "kind", "x");
        List<double[]> rows = mixed(Family.POISSON, 1000);
        Learner learner = Feed.ONE_FILE.train(spec, rows.subList(0, 900));
        Predictor predictor = learner.predictor();
        double[] before = Trials.predict(learner, spec, rows);

        Feed.SINGLE_ROWS.teach(learner, spec, rows.subList(900, 1000));

        Predictor.Cursor cursor = predictor.open(Trials.batch(spec, rows, null), null);
        for (int r = 0; r < rows.size(); r++) {
            Prediction answer = cursor.predict(r);
            assertThat(answer.value)
                    .isEqualTo(before[r])
                    .isCloseTo(
                            Math.exp(predictor.intercept()
                                    + Arrays.stream(answer.contributions).sum()),
                            within(1e-9));
        }
        assertThat(predictor.terms()).endsWith("at.level", "at.season");
    }

    @ParameterizedTest
    @ValueSource(ints = {100_000, 1000})
    void theStatesOutliveAChangeOfFeaturesAndAnExportWithoutRows(int keepRows) {
        ModelSpec spec = shops(keepRows);
        ModelSpec wider = model(spec.loss(), keepRows, List.of("kind"), "x", "at", "kind");
        double[][] walks = walks(30, 161);
        DoubleBinaryOperator truth = (day, shop) -> 20 * shop + walks[(int) shop][(int) day];
        Learner learner = Feed.HUNDREDS.train(spec, panel(0, 100, 30, truth));
        double before = predictOne(learner, spec, at(103), 7);

        learner = learner.withFeatures(wider);
        assertThat(predictOne(learner, wider, Double.NaN, at(103), 7)).isCloseTo(before, within(1e-6));
        learner = learner.withFeatures(spec);
        before = predictOne(learner, spec, at(103), 7);
        learner = new AutoMethod().restore(spec, learner.stateWithoutRows());
        assertThat(predictOne(learner, spec, at(103), 7)).isCloseTo(before, within(1e-6));
        assertThat(learner.metrics().learner()).containsEntry("sampleRows", 0L);

        Feed.HUNDREDS.teach(learner, spec, panel(100, 160, 30, truth));
        assertThat(miss(learner, spec, panel(160, 161, 30, truth))).isLessThan(1.5);
    }

    @Test
    void aDamagedForecasterIsRefusedOrStillGivesFiniteAnswers() {
        ModelSpec spec = model(Family.POISSON.loss(), 100, List.of("kind"), "at", "kind", "x");
        List<double[]> rows = mixed(Family.POISSON, 260);
        byte[] saved = bytes(Feed.GIVEN_ORDER.train(spec, rows.subList(0, 200)));
        int refused = 0;
        for (int trial = 0; trial < 300; trial++) {
            State state = StateCodec.decode(saved);
            damage(state.child("forecaster"));
            try {
                Learner learner = new AutoMethod().restore(spec, state);
                assertThat(predictOne(learner, spec, at(30), 1, 0.5)).isFinite();
                learner.learn(Trials.batch(spec, rows.subList(200, 260), null), Order.GIVEN);
                assertThat(predictOne(learner, spec, at(40), 1, 0.5)).isFinite();
                assertThat(learner.metrics().toString()).doesNotContain("NaN", "Infinity");
            } catch (InvalidStateException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 295);
    }

    private void damage(State state) {
        List<String> names = new ArrayList<>(state.values().keySet());
        String name = names.get(random.nextInt(names.size()));
        Object value = state.values().get(name);
        double wild = WILD[random.nextInt(WILD.length)];
        if (value instanceof State child) {
            damage(child);
        } else if (value instanceof State[] children && children.length > 0) {
            damage(children[0]);
        } else if (value instanceof double[] numbers && numbers.length > 0) {
            numbers[random.nextInt(Math.min(numbers.length, 20))] = wild;
        } else if (value instanceof Long) {
            state.put(name, random.nextInt(-1, 100));
        } else {
            state.put(name, wild);
        }
    }
}
