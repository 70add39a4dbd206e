package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Response;
import io.fsgd.testing.ServiceTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import tools.jackson.databind.JsonNode;

/** What the tests of the routes share. A model is known by its path. */
abstract class ApiTest extends ServiceTest {
    static final String MODELS = "/api/v1/models";
    static final String HEADER = "x,kind,y\n";
    static final String FEATURES = "'features': [{'name': 'x'}, {'name': 'kind', 'type': 'categorical'}]";

    /** JSON written with single quotes. */
    static String json(String text) {
        return text.replace('\'', '"');
    }

    Response define(String name, String fields) {
        return http.postJson(
                MODELS, json("{'name': '" + name + "', 'target': 'y'" + (fields.isEmpty() ? "" : ", " + fields) + "}"));
    }

    String create(String fields) {
        return define(uniqueName(), fields).expect(201).header("Location");
    }

    /** A model of {@link #FEATURES} that has learned 200 rows. */
    String trained() {
        String model = create(FEATURES);
        learn(model, rows(0, 200));
        return model;
    }

    JsonNode learn(String model, List<String> rows) {
        return http.postCsv(model + "/observations?order=given", csv(rows))
                .expect(200)
                .json();
    }

    /** Rows {@code from} to {@code to} of y = sin(2πx) + an effect of the kind + noise. */
    static List<String> rows(int from, int to) {
        Random random = new Random(1);
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < to; i++) {
            double x = random.nextDouble();
            int kind = random.nextInt(3);
            double y = Math.sin(2 * Math.PI * x) + kind + 0.1 * random.nextGaussian();
            rows.add(x + "," + (char) ('a' + kind) + "," + y);
        }
        return rows.subList(from, to);
    }

    static String csv(List<String> rows) {
        return HEADER + String.join("\n", rows) + "\n";
    }

    /** The stored state, every bit of it, metrics included. */
    JsonNode state(String model) {
        return http.get(model + "/export").expect(200).json().required("state");
    }

    long observations(String model) {
        return http.get(model).expect(200).json().required("observations").asLong();
    }

    double predict(String model, String query) {
        return http.get(model + "/predictions?" + query)
                .expect(200)
                .json()
                .required("prediction")
                .asDouble();
    }

    static JsonNode assertProblem(Response response, int status, String... phrases) {
        JsonNode problem = response.expect(status).json();
        assertThat(response.header("Content-Type")).startsWith("application/problem+json");
        assertThat(problem.required("status").asInt()).isEqualTo(status);
        assertThat(problem.required("detail").asString()).contains(phrases).doesNotContain("Exception", "io.fsgd");
        return problem;
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }

    static <T> List<T> inParallel(int clients, IntFunction<T> client) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(clients);
        try {
            List<Future<T>> running = new ArrayList<>();
            for (int i = 0; i < clients; i++) {
                int number = i;
                running.add(threads.submit(() -> client.apply(number)));
            }
            List<T> results = new ArrayList<>();
            for (Future<T> result : running) {
                results.add(result.get());
            }
            return results;
        } finally {
            threads.shutdownNow();
        }
    }
}
