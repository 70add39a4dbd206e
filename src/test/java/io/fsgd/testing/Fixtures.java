package io.fsgd.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.GZIPInputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What the releases wrote from generated data. The README beside the files says what each holds. */
public final class Fixtures {
    private Fixtures() {}

    /** The names of the models that between them reach every structure of a format 1 state. */
    public static List<String> structures() {
        return List.of(
                "knots",
                "discrete",
                "pairs",
                "found-pairs",
                "levels",
                "seasons",
                "short-time",
                "trackers",
                "half-life",
                "logistic",
                "poisson",
                "gamma",
                "huber",
                "huber-delta",
                "quantile",
                "one-row");
    }

    public static JsonNode structure(String name) {
        return format1("structures/" + name);
    }

    public static JsonNode format1(String name) {
        return read("1/" + name);
    }

    public static JsonNode format2() {
        return read("2/stored");
    }

    public static JsonNode format2Structures() {
        return read("2/structures");
    }

    public static JsonNode format3() {
        return read("3/stored");
    }

    /** Inserts a fixture's rows into each of its tables. */
    public static void insert(ExternalPostgres postgres, JsonNode tables) {
        tables.forEachEntry((table, rows) -> postgres.jdbc()
                .sql("insert into %s overriding system value select * from json_populate_recordset(null::%1$s, ?::json)"
                        .formatted(table))
                .param(rows.toString())
                .update());
    }

    private static JsonNode read(String name) {
        try (InputStream bytes =
                new GZIPInputStream(Fixtures.class.getResourceAsStream("/formats/" + name + ".json.gz"))) {
            return JsonMapper.shared().readTree(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
