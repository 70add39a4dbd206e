package io.fsgd.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** A client of a service on loopback. Paths start at the root; a broken connection is an UncheckedIOException. */
public record Http(int port, Map<String, String> headers) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public Http(int port) {
        this(port, Map.of());
    }

    /** A client that also sends this header. */
    public Http withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Http(port, Map.copyOf(more));
    }

    public URI uri(String path) {
        return URI.create("http://127.0.0.1:" + port + path);
    }

    public Response get(String path) {
        return send("GET", path, BodyPublishers.noBody());
    }

    public Response delete(String path) {
        return send("DELETE", path, BodyPublishers.noBody());
    }

    public Response postJson(String path, String json) {
        return post(path, "application/json", json);
    }

    public Response postCsv(String path, String csv) {
        return post(path, "text/csv", csv);
    }

    public Response post(String path, String contentType, String body) {
        return withHeader("Content-Type", contentType).send("POST", path, BodyPublishers.ofString(body));
    }

    public Response post(String path, String contentType, byte[] body) {
        return withHeader("Content-Type", contentType).send("POST", path, BodyPublishers.ofByteArray(body));
    }

    public Response send(String method, String path, BodyPublisher body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(uri(path)).method(method, body).timeout(Duration.ofMinutes(2));
        headers.forEach(request::header);
        try {
            HttpResponse<String> response = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Response(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
