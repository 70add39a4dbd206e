package io.fsgd.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.Losses;
import io.fsgd.store.codec.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every learner. */
class InvariantsTest {
    private static final List<Feature> FEATURES = List.of(
            Feature.of("x", FeatureType.NUMERIC),
            Feature.of("kind", FeatureType.CATEGORICAL),
            Feature.cyclic("turn", 2));
    private static final double[] WILD = {-1, 0, 1e-320, 1e139, 1e300, -1e300, Double.NaN};

    private final Random random = new Random(1);
    private int drawn;

    record Case(String settings, String lossName, Interactions interactions, Forgetting forgetting) {
        Case(String settings, String lossName) {
            this(settings, lossName, Interactions.NONE, null);
        }

        ModelSpec spec() {
            Loss loss = Losses.of(lossName, lossName.equals("quantile") ? 0.3 : null, null);
            return new ModelSpec(FEATURES, loss, "offset", interactions, forgetting);
        }

        Method method() {
            return Streams.method(settings);
        }

        Learner trained(List<double[]> rows) {
            return Streams.trained(settings, spec(), rows);
        }
    }

    static List<Case> cases() {
        Interactions listed = new Interactions(false, List.of(new Interactions.Pair("kind", "turn")));
        return List.of(
                new Case("type=fsgd", "poisson"),
                new Case("type=fsgd schedule=three-stage", "squared"),
                new Case("type=fsgd schedule=polynomial basis=haar", "logistic"),
                new Case("type=fsgd structure=tensor b=4", "quantile"),
                new Case("type=fsgd scaling=auto", "tweedie"),
                new Case("type=lepski scaling=auto", "huber"),
                new Case("type=sieve scaling=auto structure=tensor b=4", "logistic"),
                new Case("type=lepski", "squared"),
                new Case("type=sieve", "squared"),
                new Case("type=sieve structure=tensor b=4", "quantile"),
                new Case("type=auto", "squared"),
                new Case("type=auto", "huber"),
                new Case("type=auto", "quantile"),
                new Case("type=auto", "gamma", listed, null),
                new Case("type=auto", "logistic", Interactions.AUTO, null),
                new Case("type=auto", "poisson", Interactions.AUTO, new Forgetting(24, null)),
                new Case("type=auto", "squared", listed, new Forgetting(1, 200.0)));
    }

    /** The range of x widens and new levels keep coming, so that a learner has cause to change its basis. */
    private List<double[]> draw(Case learner, int count) {
        return Streams.draw(count, () -> {
            double x = random.nextDouble(Math.min(1, 0.1 + ++drawn / 6000.0));
            int kind = random.nextInt(3 + drawn / 200);
            double signal = x * (kind % 3) + random.nextGaussian();
            double y = switch (learner.lossName()) {
                case "logistic" -> signal > 0.5 ? 1 : 0;
                case "poisson", "gamma", "tweedie" -> Math.exp(signal / 2);
                default -> 10 * signal;
            };
            double[] row = Streams.row(y, random.nextInt(9) == 0 ? Double.NaN : x, kind, random.nextDouble(9));
            return Streams.with(Streams.with(row, Rows.WEIGHT, random.nextInt(9)), Rows.OFFSET, x / 10);
        });
    }

    private static byte[] bytes(Learner learner) {
        return StateCodec.encode(learner.state());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void batchSplitsAndRestartsChangeNoBit(Case learner) {
        List<double[]> rows = draw(learner, 7_500);
        Learner restarted = learner.method().create(learner.spec());
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + 1 + from / 40);
            restarted = learner.method().restore(learner.spec(), StateCodec.decode(bytes(restarted)));
            restarted.learn(Streams.rows(rows.subList(from, to)), Order.GIVEN);
        }
        Learner whole = learner.trained(rows);

        assertThat(Arrays.mismatch(bytes(restarted), bytes(whole))).isEqualTo(-1);
        assertThat(Streams.predict(restarted, 0.4, 1, 1)).isEqualTo(Streams.predict(whole, 0.4, 1, 1));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void askingChangesNothingAndLearningChangesNoEarlierAnswer(Case learner) {
        Learner model = learner.trained(draw(learner, 300));
        byte[] before = bytes(model);
        Rows asked = Streams.rows(List.of(Streams.row(Double.NaN, 0.05, 1, 1), Streams.row(Double.NaN, 1e9, 2000, -5)));

        Predictor predictor = model.predictor();
        double first = predictor.open(asked, null).predict(0).value;
        predictor.open(asked, null).predict(1);
        predictor.components(null, 10);
        model.metrics();
        assertThat(bytes(model)).isEqualTo(before);

        model.learn(Streams.rows(draw(learner, 300)), Order.DEFAULT);
        assertThat(predictor.open(asked, null).predict(0).value).isEqualTo(first);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void contributionsAddUpToThePrediction(Case learner) {
        Predictor predictor = learner.trained(draw(learner, 1_000)).predictor();
        Predictor.Cursor cursor = predictor.open(Streams.rows(draw(learner, 500)), null);

        for (int row = 0; row < 500; row++) {
            Prediction prediction = cursor.predict(row);
            double eta = predictor.intercept()
                    + Arrays.stream(prediction.contributions).sum();
            assertThat(prediction.contributions).hasSameSizeAs(predictor.terms());
            assertThat(learner.spec().loss().response(eta)).isCloseTo(prediction.value, within(1e-9));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void rowsOfWeightZeroAloneLeaveAModelThatAnswers(Case learner) {
        Learner model = learner.trained(List.of(Streams.with(Streams.row(1, 0.5, 1, 1), Rows.WEIGHT, 0)));

        assertThat(model.observations()).isEqualTo(1);
        assertFinite(learner.method().restore(learner.spec(), model.state()));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aDamagedStateIsRefusedOrStillGivesFiniteAnswers(Case learner) {
        Learner original = learner.trained(draw(learner, 60));
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            State state = StateCodec.decode(bytes(original));
            damage(state);
            drawn = 0;
            try {
                Learner restored = learner.method().restore(learner.spec(), state);
                assertFinite(restored);
                restored.learn(Streams.rows(draw(learner, 40)), Order.GIVEN);
                assertFinite(restored);
            } catch (InvalidStateException | DivergedException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(130, 395);
    }

    private static void assertFinite(Learner learner) {
        StringBuilder answers =
                new StringBuilder().append(learner.metrics()).append(Streams.predict(learner, 0.4, 1, 1));
        learner.predictor()
                .components(null, 4)
                .forEach(component -> answers.append(component.importance())
                        .append(component.x())
                        .append(component.missing())
                        .append(Arrays.deepToString(
                                new double[][] {component.y(), component.upper(), component.share()})));
        assertThat(answers).doesNotContain("NaN", "Infinity");
    }

    private void damage(State state) {
        List<String> names = new ArrayList<>(state.values().keySet());
        if (names.isEmpty()) {
            return;
        }
        String name = names.get(random.nextInt(names.size()));
        Object value = state.values().get(name);
        double wild = WILD[random.nextInt(WILD.length)];
        if (value instanceof State child) {
            damage(child);
        } else if (value instanceof State[] children && children.length > 0) {
            damage(children[random.nextInt(children.length)]);
        } else if (value instanceof double[] numbers && numbers.length > 0) {
            numbers[random.nextInt(numbers.length)] = wild;
            state.put(name, Arrays.copyOf(numbers, numbers.length + (random.nextInt(6) == 0 ? 1 : 0)));
        } else if (value instanceof Long) {
            state.put(name, random.nextBoolean() ? random.nextInt(-1, 100) : State.MAX_COUNT);
        } else {
            state.put(name, wild);
        }
    }
}
