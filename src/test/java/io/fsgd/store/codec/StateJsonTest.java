package io.fsgd.store.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.fsgd.learn.State;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class StateJsonTest {
    private static final JsonMapper JSON = JsonMapper.shared();
    private static final List<String> SCALARS =
            List.of("1", "-0.0", "1e999999999", "123456789012345678901234567890", "null", "true", "\"a\"");

    @Property(seed = "1", tries = 300)
    void everyStateComesBackUnchangedFromItsText(@ForAll long seed) {
        State state = States.random(seed);

        State back = StateJson.fromJson(JSON.readTree(JSON.writeValueAsBytes(StateJson.toJson(state))));

        assertThat(States.contents(back)).isEqualTo(States.contents(state));
    }

    @Test
    void numbersThatAreNotFiniteStayValidJson() {
        State state = new State().put("n", 3L).put("x", new double[] {0.1, -0.0, Double.NaN, -1 / 0.0});

        assertThat(JSON.writeValueAsString(StateJson.toJson(state)))
                .isEqualTo("{\"n\":3,\"x\":[0.1,-0.0,null,-1E+999]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                       | 'state' must be an object
            {"a": true}              | 'state.a' must be a number, a string
            {"a": [1, "2"]}          | 'state.a[1]' must be a number
            {"a": [[1]]}             | 'state.a[0]' must be a number
            {"a": {"b": ["x", 2]}}   | 'state.a.b[1]' must be a string
            {"a": [{}, null]}        | 'state.a[1]' must be an object
            """)
    void aValueOfTheWrongKindIsNamed(String json, String message) {
        assertRefused(json, message);
    }

    @Test
    void endlessNestingIsRefused() {
        assertRefused("{\"a\":".repeat(100) + "1" + "}".repeat(100), "nested more than 32 deep");
    }

    @Property(seed = "2")
    void anyJsonIsReadOrRefusedAndNothingElse(@ForAll long seed) {
        String json = "{\"a\":" + anyJson(new Random(seed), 3) + "}";

        Throwable thrown = catchThrowable(() -> StateJson.fromJson(JSON.readTree(json)));

        assertThat(thrown == null || thrown instanceof StateFormatException)
                .as("%s gave %s", json, thrown)
                .isTrue();
    }

    private static String anyJson(Random random, int depth) {
        IntStream items = IntStream.range(0, random.nextInt(4));
        return switch (random.nextInt(depth > 0 ? 3 : 1)) {
            case 0 -> SCALARS.get(random.nextInt(SCALARS.size()));
            case 1 -> items.mapToObj(i -> anyJson(random, depth - 1)).collect(Collectors.joining(",", "[", "]"));
            default ->
                items.mapToObj(i -> "\"" + i + "\":" + anyJson(random, depth - 1))
                        .collect(Collectors.joining(",", "{", "}"));
        };
    }

    private static void assertRefused(String json, String message) {
        assertThatExceptionOfType(StateFormatException.class)
                .isThrownBy(() -> StateJson.fromJson(JSON.readTree(json)))
                .withMessageContaining(message);
    }
}
