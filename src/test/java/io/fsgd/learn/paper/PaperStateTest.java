package io.fsgd.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.DivergedException;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.InvalidStateException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.Method;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.loss.QuantileLoss;
import io.fsgd.learn.loss.SquaredLoss;
import io.fsgd.store.codec.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PaperStateTest {
    private static final List<Feature> FEATURES = List.of(
            Feature.of("x", FeatureType.NUMERIC),
            Feature.of("kind", FeatureType.CATEGORICAL),
            Feature.cyclic("turn", 2));
    private static final double[] WILD = {-1, 0, 1e-320, 1e139, 1e300, -1e300, Double.NaN};

    private final Random random = new Random(1);

    static List<String> settings() {
        return List.of(
                "type=fsgd schedule=three-stage",
                "type=fsgd structure=tensor b=4",
                "type=lepski",
                "type=sieve",
                "type=sieve structure=tensor b=4");
    }

    private double[] row() {
        double x = random.nextInt(9) == 0 ? Double.NaN : random.nextDouble();
        double[] row = Streams.row(10 * random.nextGaussian(), x, random.nextInt(12), random.nextDouble(9));
        return Streams.with(row, Rows.WEIGHT, random.nextInt(4));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void aRestartBeforeEveryFewRowsChangesNoBit(String settings) {
        ModelSpec spec = ModelSpec.of(FEATURES, new SquaredLoss());
        Method method = Streams.method(settings);
        List<double[]> rows = Streams.draw(1_500, this::row);
        Learner restarted = method.create(spec);
        for (int from = 0, to; from < rows.size(); from = to) {
            to = Math.min(rows.size(), from + 1 + from / 40);
            restarted = method.restore(spec, StateCodec.decode(StateCodec.encode(restarted.state())));
            restarted.learn(Streams.rows(rows.subList(from, to)), Order.GIVEN);
        }
        assertThat(StateCodec.encode(restarted.state()))
                .isEqualTo(
                        StateCodec.encode(Streams.trained(settings, spec, rows).state()));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void aDamagedStateIsRefusedOrStillGivesFiniteAnswers(String settings) {
        ModelSpec spec =
                ModelSpec.of(FEATURES, settings.contains("tensor") ? new QuantileLoss(0.3) : new SquaredLoss());
        Method method = Streams.method(settings);
        Learner original = Streams.trained(settings, spec, Streams.draw(60, this::row));
        int refused = 0;
        for (int trial = 0; trial < 600; trial++) {
            State state = original.state();
            damage(state);
            try {
                Learner learner = method.restore(spec, state);
                assertFinite(learner);
                learner.learn(Streams.rows(Streams.draw(40, this::row)), Order.GIVEN);
                assertFinite(learner);
            } catch (InvalidStateException | DivergedException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 590);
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
