package io.fsgd.learn.format1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.Component;
import io.fsgd.learn.InvalidStateException;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.State;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.store.codec.StateJson;
import io.fsgd.testing.Fixtures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The reference values are what the first release wrote. StoredFormatsTest asks the same models over HTTP. */
class Format1Test {
    private static final double[] WILD = {-1, 0, 0.5, 1e-320, 1e139, 1e300, -1e300, Double.NaN};

    private static ModelSpec spec(JsonNode export) {
        return Blueprint.of(JsonMapper.shared().treeToValue(export.get("definition"), Definition.class))
                .spec();
    }

    private static Format1Model read(String name) {
        JsonNode export = Fixtures.structure(name).get("export");
        return Format1.read(spec(export), StateJson.fromJson(export.get("state")));
    }

    @ParameterizedTest
    @MethodSource("io.fsgd.testing.Fixtures#structures")
    void tablesEqualTheReleasesToTheBit(String name) {
        State released = StateJson.fromJson(Fixtures.structure(name).at("/export/tables"));

        assertThat(StateJson.toJson(read(name).predictor().tables()).toString())
                .isEqualTo(StateJson.toJson(released).toString());
    }

    @ParameterizedTest
    @MethodSource("io.fsgd.testing.Fixtures#structures")
    void componentsAndTheirBandsAreTheReleases(String name) {
        Predictor predictor = read(name).predictor();
        JsonNode released = Fixtures.structure(name).at("/answers/components/components");

        assertThat(predictor.components(null, 9)).hasSameSizeAs(released);
        for (JsonNode expected : released) {
            Component drawn =
                    predictor.components(expected.get("term").asString(), 9).get(0);
            assertThat(drawn.importance()).isCloseTo(expected.get("importance").asDouble(), within(1e-12));
            assertClose(drawn.y(), expected.get("y"));
            assertClose(drawn.share(), expected.get("share"));
            if (expected.has("upper")) {
                assertClose(drawn.upper(), expected.get("upper"));
            }
        }
    }

    @Test
    void aSampleStandsForAllTheRowsWithWeight() {
        Format1Model small = read("poisson");
        Format1Model large = read("knots");

        assertThat(small.sample().isComplete()).isTrue();
        assertThat(IntStream.range(0, small.sample().size())
                        .mapToDouble(small.sample()::weight)
                        .sum())
                .isEqualTo(small.totalWeight());
        assertThat(large.sample().isComplete()).isFalse();
        assertThat(large.rows()).isEqualTo(7000);
        assertThat(large.sample().earlier()).isBetween(1, large.sample().size());
        assertThat(large.information()).isCloseTo(7000, within(70.0));
    }

    @Test
    void aStateIsRefusedUnderAnotherModelsDefinition() {
        ModelSpec other = spec(Fixtures.structure("huber").get("export"));
        State state = StateJson.fromJson(Fixtures.structure("levels").at("/export/state"));

        assertThatThrownBy(() -> Format1.read(other, state))
                .isInstanceOf(InvalidStateException.class)
                .hasMessageContaining("'ranges'");
    }

    @Test
    void aDamagedStateIsRefusedOrStillDrawsFiniteCurves() {
        Random random = new Random(1);
        int refused = 0;
        for (JsonNode export :
                List.of(Fixtures.format1("rich"), Fixtures.structure("one-row").get("export"))) {
            ModelSpec spec = spec(export);
            for (int trial = 0; trial < 500; trial++) {
                State state = StateJson.fromJson(export.get("state"));
                damage(state, random);
                try {
                    for (Component drawn : Format1.read(spec, state).predictor().components(null, 4)) {
                        double[][] numbers = {{drawn.importance()}, drawn.y(), drawn.upper(), drawn.share()};
                        assertThat(Arrays.deepToString(numbers)).doesNotContain("NaN", "Infinity");
                    }
                } catch (InvalidStateException e) {
                    refused++;
                }
            }
        }
        assertThat(refused).isBetween(300, 950);
    }

    private static void assertClose(double[] actual, JsonNode expected) {
        assertThat(actual)
                .containsExactly(
                        expected.valueStream().mapToDouble(JsonNode::asDouble).toArray(), within(1e-12));
    }

    private static void damage(State state, Random random) {
        List<String> names = new ArrayList<>(state.values().keySet());
        String name = names.get(random.nextInt(names.size()));
        Object value = state.values().get(name);
        double wild = WILD[random.nextInt(WILD.length)];
        if (value instanceof State child) {
            damage(child, random);
        } else if (value instanceof State[] children && children.length > 0) {
            damage(children[random.nextInt(children.length)], random);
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
