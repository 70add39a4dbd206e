package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.testing.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Sends what the README's curl commands would, so that curl need not be installed. */
class ReadmeTest extends ApiTest {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    private final Map<String, String> files = new HashMap<>();

    @Test
    void theQuickStartEndsWithAPredictionAndACurve() throws IOException {
        List<Response> answers = Files.readAllLines(Path.of("README.md")).stream()
                .filter(line -> line.startsWith("curl "))
                .map(this::curl)
                .toList();
        assertThat(answers).map(Response::status).containsExactly(200, 201, 200, 200, 200);
        assertThat(answers.get(2).json().required("accepted").asInt()).isEqualTo(2000);
        // By the formula in Sample: 21 degrees at 8 o'clock, a wind of 5 and a clear sky.
        assertThat(answers.get(3).json().required("prediction").asDouble()).isCloseTo(385.6, within(15.0));
        JsonNode curve = answers.get(4).json().at("/components/0");
        assertThat(curve.required("term").asString()).isEqualTo("temperature");
        assertThat(curve.at("/y/3").asDouble()).isGreaterThan(curve.at("/y/0").asDouble() + 50);
    }

    private Response curl(String command) {
        List<String> words = new ArrayList<>(WORD.matcher(command)
                .results()
                .map(word -> word.group(1) == null ? word.group(2) : word.group(1))
                .toList());
        String output = take(words, "-o");
        String data = take(words, "-d");
        String file = take(words, "--data-binary");
        assertThat(words).as("words that this test understands").hasSize(2);
        String path = words.get(1).replace("localhost:8080", "");
        String body = file == null ? data : files.get(file.substring(1));
        Response answer = body == null ? http.get(path) : http.post(path, "application/x-www-form-urlencoded", body);
        files.put(output, answer.body());
        return answer;
    }

    private static String take(List<String> words, String option) {
        int at = words.indexOf(option);
        if (at < 0) {
            return null;
        }
        words.remove(at);
        return words.remove(at);
    }
}
