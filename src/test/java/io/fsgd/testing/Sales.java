package io.fsgd.testing;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** A model of three stores' daily sales, which keeps fewer rows than it is given. */
public record Sales(Http http, String name) {
    /** A long past, then single days, then several weeks in which a fourth store opens. Each is a batch in JSON. */
    public static final List<String> BATCHES =
            List.of(days(0, 150, 3), days(150, 151, 3), days(151, 152, 3), days(152, 190, 4), days(190, 191, 4));

    public static Sales create(Http http, String name) {
        http.postJson("/api/v1/models", """
                {"name": "%s", "target": "y", "series": ["store"], "holidays": "DE", "keepRows": 400}""".formatted(name)).expect(201);
        return new Sales(http, name);
    }

    public Sales via(Http other) {
        return new Sales(other, name);
    }

    public void learn(String batch) {
        http.postJson("/api/v1/models/" + name + "/observations", batch).expect(200);
    }

    /** The next week of every store, with its intervals and explanations. */
    public JsonNode forecasts() {
        return http.get("/api/v1/models/" + name + "/forecasts?steps=7&_level=0.9&_explain=true")
                .expect(200)
                .json();
    }

    /** The latest day comes first, so that a batch has to be sorted by time. */
    private static String days(int from, int to, int stores) {
        Random random = new Random(from);
        StringJoiner rows = new StringJoiner(",", "[", "]");
        IntStream.iterate(to - 1, day -> day >= from, day -> day - 1).forEach(day -> {
            for (int store = 1; store <= stores; store++) {
                double sold = 10 * store + (day % 7 > 4 ? 5 : 0) + day / 30.0 + random.nextGaussian();
                rows.add("{\"t\": \"%s\", \"store\": \"store %s\", \"y\": %s}"
                        .formatted(LocalDate.of(2021, 1, 1).plusDays(day), store, sold));
            }
        });
        return rows.toString();
    }
}
