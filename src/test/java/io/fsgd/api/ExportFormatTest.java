package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ExportFormatTest extends ApiTest {
    private static final String COMMON =
            "{'name': 'kind', 'type': 'categorical'}, {'name': 'turn', 'type': 'cyclic', 'period': 7}";
    private static final String WITH_TIME =
            "'features': [{'name': 'x'}, " + COMMON + ", {'name': 'at', 'type': 'timestamp'}], ";
    private static final String WITH_RANGE = "'features': [{'name': 'x', 'min': -1, 'max': 2}, " + COMMON + "], ";

    private final Random random = new Random(1);

    /** A wider row may lie beyond what the narrower ones taught, and have a level that they lack. */
    private Map<String, Object> row(int width) {
        double x = random.nextDouble(-width, 2 * width);
        int kind = random.nextInt(2 + width);
        double turn = random.nextDouble(-20, 20);
        Map<String, Object> row = new HashMap<>(Map.of(
                "x",
                x,
                "kind",
                "k" + kind,
                "turn",
                turn,
                "at",
                LocalDateTime.of(2023, 1, 1, 0, 0, 1).plusMinutes(random.nextInt(600_000 * width)),
                "y",
                x * kind + Math.sin(2 * Math.PI * turn / 7) * x + random.nextGaussian() / 10));
        row.remove(List.of("x", "kind", "turn", "", "", "", "", "", "", "").get(random.nextInt(10)));
        return row;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                WITH_TIME + "'interactions': [['x', 'kind'], ['turn', 'x'], ['at.dayOfWeek', 'at.timeOfDay']]",
                "'features': [{'name': 'x', 'extrapolate': 'linear', 'monotone': 'increasing'}, " + COMMON
                        + ", {'name': 'at', 'type': 'timestamp', 'extrapolate': 'linear'}], "
                        + "'interactions': [['turn', 'x'], ['at.dayOfMonth', 'kind']]",
                WITH_TIME + "'interactions': 'auto', 'forgetting': {'horizon': 10}",
                WITH_TIME + "'learner': {'type': 'sieve', 'scaling': 'auto', 'structure': 'tensor', 'b': 8}",
                WITH_RANGE + "'learner': {'type': 'fsgd', 'basis': 'cosine'}",
                WITH_RANGE + "'learner': {'type': 'lepski', 'basis': 'haar'}",
                WITH_RANGE + "'learner': {'type': 'sieve', 'structure': 'tensor', 'b': 8}"
            })
    void separateCodePredictsFromTheExportWhatTheServiceDoes(String definition) {
        String model = create(definition);
        JsonMapper mapper = JsonMapper.shared();
        http.postJson(
                        model + "/observations",
                        mapper.writeValueAsString(
                                Stream.generate(() -> row(1)).limit(1_500).toList()))
                .expect(200);
        JsonNode export = http.get(model + "/export").expect(200).json();
        List<Map<String, Object>> asked = Stream.generate(() -> row(2))
                .filter(row -> export.has("tables") || !"k3".equals(row.get("kind")))
                .limit(300)
                .toList();

        JsonNode answers = http.postJson(model + "/predictions", mapper.writeValueAsString(asked))
                .expect(200)
                .json()
                .get("predictions");

        for (int i = 0; i < asked.size(); i++) {
            assertThat(ExportReader.predict(export, asked.get(i)))
                    .as("%s", asked.get(i))
                    .isCloseTo(answers.get(i).get("prediction").asDouble(), within(1e-9));
        }
    }

    @Test
    void separateCodeGivesEachClassTheProbabilityThatTheServiceDoes() {
        String model = create(WITH_TIME + "'loss': 'multinomial', 'interactions': [['x', 'kind']]");
        JsonMapper mapper = JsonMapper.shared();
        List<Map<String, Object>> rows =
                Stream.generate(() -> row(1)).limit(400).toList();
        rows.forEach(row ->
                row.put("y", (double) row.get("y") < 0 ? "low" : (double) row.get("y") < 1 ? "mid" : "high"));
        http.postJson(model + "/observations", mapper.writeValueAsString(rows)).expect(200);
        JsonNode export = http.get(model + "/export").expect(200).json();
        List<Map<String, Object>> asked =
                Stream.generate(() -> row(2)).limit(100).toList();

        JsonNode answers = http.postJson(model + "/predictions", mapper.writeValueAsString(asked))
                .expect(200)
                .json()
                .get("predictions");

        for (int i = 0; i < asked.size(); i++) {
            Map<String, Double> read = ExportReader.probabilities(export, asked.get(i));
            assertThat(read).containsOnlyKeys("low", "mid", "high");
            answers.get(i)
                    .get("probabilities")
                    .forEachEntry(
                            (label, served) -> assertThat(read.get(label)).isCloseTo(served.asDouble(), within(1e-9)));
        }
    }
}
