package io.fsgd.api;

import io.fsgd.testing.Response;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** What the tests that generate tables of their own share. */
abstract class ModellingTest extends ApiTest {
    final Random random = new Random(1);

    /** CSV whose rows are given as their cells. */
    static String table(String header, int rows, IntFunction<Object[]> row) {
        return IntStream.range(0, rows)
                .mapToObj(row)
                .map(cells -> Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    static Object[] cells(Object... cells) {
        return cells;
    }

    static LocalDate day(int number) {
        return LocalDate.of(2020, 1, 1).plusDays(number);
    }

    double noise(double deviation) {
        return deviation * random.nextGaussian();
    }

    JsonNode post(String path, String csv) {
        return http.postCsv(path, csv).expect(200).json();
    }

    JsonNode get(String path) {
        return http.get(path).expect(200).json();
    }

    Response put(String path, String body) {
        return http.withHeader("Content-Type", "application/json")
                .send("PUT", path, BodyPublishers.ofString(json(body)));
    }

    /** A new model that has learned one batch. */
    String trained(String fields, String csv) {
        String model = create(fields);
        post(model + "/observations", csv);
        return model;
    }

    double[] predictions(String model, String csv) {
        return post(model + "/predictions", csv)
                .required("predictions")
                .valueStream()
                .mapToDouble(answer -> answer.required("prediction").asDouble())
                .toArray();
    }

    String imported(String model) {
        return http.postJson(
                        MODELS + "/" + uniqueName() + "/import",
                        http.get(model + "/export").body())
                .expect(201)
                .header("Location");
    }

    static double rmse(double[] predictions, IntToDoubleFunction truth) {
        return Math.sqrt(IntStream.range(0, predictions.length)
                .mapToDouble(row -> Math.pow(predictions[row] - truth.applyAsDouble(row), 2))
                .average()
                .orElseThrow());
    }
}
