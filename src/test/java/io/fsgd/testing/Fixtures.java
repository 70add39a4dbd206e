package io.fsgd.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.GZIPInputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What the first release wrote from generated data. The README beside the files says what each holds. */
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
        try (InputStream bytes =
                new GZIPInputStream(Fixtures.class.getResourceAsStream("/formats/1/" + name + ".json.gz"))) {
            return JsonMapper.shared().readTree(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
