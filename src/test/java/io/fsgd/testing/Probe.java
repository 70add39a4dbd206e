package io.fsgd.testing;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small model whose predictions depend on every row it has learned, and on their order, and on nothing else. */
public record Probe(Http http, String name) {
    private static final AtomicInteger NAMES = new AtomicInteger();

    public static Probe create(Http http) {
        String name = "probe-" + NAMES.incrementAndGet();
        http.postJson("/api/v1/models", """
                {"name": "%s", "target": "y", "features": [{"name": "x", "type": "numeric"}],
                 "learner": {"type": "fsgd"}}""".formatted(name)).expect(201);
        return new Probe(http, name);
    }

    /** What a probe predicts after the first rows, each learned once and in order. */
    public static double predictionAfter(Http http, int rows) {
        Probe reference = create(http);
        reference.learn(0, rows).expect(200);
        return reference.prediction();
    }

    /** Generated rows, as JSON. */
    public static String rows(int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(i -> (i * 0.618034) % 1)
                .mapToObj(x -> "{\"x\": " + x + ", \"y\": " + StrictMath.sin(2 * Math.PI * x) + "}")
                .collect(Collectors.joining(",", "[", "]"));
    }

    /** The same model, through another client. */
    public Probe via(Http other) {
        return new Probe(other, name);
    }

    public String path() {
        return "/api/v1/models/" + name;
    }

    public Response learn(int from, int to) {
        return http.postJson(path() + "/observations", rows(from, to));
    }

    /** As {@link #learn}, with an idempotency key that belongs to these rows. */
    public Response learnOnce(int from, int to) {
        return via(http.withHeader("Idempotency-Key", from + "-" + to)).learn(from, to);
    }

    public Response predict() {
        return http.get(path() + "/predictions?x=0.3");
    }

    public double prediction() {
        return predict().expect(200).json().path("prediction").doubleValue();
    }

    public long observations() {
        return http.get(path()).expect(200).json().path("observations").longValue();
    }
}
