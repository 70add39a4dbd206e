package io.fsgd.spark;

import io.fsgd.table.text.Text;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** The service to which a finished model is posted. */
final class Service {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(20))
            .build();
    private final String address;
    private final String model;
    private final @Nullable String key;

    Service(String address, String name, @Nullable String key) {
        if (!address.matches("https?://[^\\s/?#@]+(/[^\\s?#]*)?")) {
            throw new Refusal(
                    "--service is " + Text.quote(address) + "; give an address such as http://localhost:8080.");
        }
        this.address = address.replaceFirst("/+$", "");
        this.model = name;
        this.key = key == null || key.isBlank() ? null : key.strip();
    }

    /** Finds out before the training what would otherwise go wrong only after it. */
    void check(boolean replace) {
        HttpResponse<String> answer = send(request("").GET());
        if (answer.statusCode() == 200 && !replace) {
            throw new Refusal(
                    "The service has a model named '" + model + "' already. Add --replace, or choose another name.");
        }
        // A wrong address gives a 404 too, but only the service's own names the model.
        boolean absent = answer.statusCode() == 404 && answer.body().contains("'" + model + "'");
        if (answer.statusCode() != 200 && !absent) {
            throw refusal(answer);
        }
    }

    void post(byte[] export, boolean replace) {
        HttpResponse<String> answer = send(request(replace ? "/import?replace=true" : "/import")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(export)));
        if (answer.statusCode() != 200 && answer.statusCode() != 201) {
            throw refusal(answer);
        }
    }

    private HttpRequest.Builder request(String route) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + "/api/v1/models/" + model + route))
                .timeout(PATIENCE);
        return key == null ? request : request.header("Authorization", "Bearer " + key);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        try {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new Refusal("The service at " + address + " did not answer: " + e + ".");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the service.", e);
        }
    }

    private Refusal refusal(HttpResponse<String> answer) {
        String detail;
        try {
            detail = JsonMapper.shared().readTree(answer.body()).path("detail").asString("");
        } catch (JacksonException e) {
            detail = Text.brief(answer.body());
        }
        String advice = switch (answer.statusCode()) {
            case 401 -> " The job takes its key from the variable FSGD_API_KEY.";
            case 404 -> " Give --service the address that comes before /api/v1.";
            default -> "";
        };
        return new Refusal("The service at " + address + " answered " + answer.statusCode() + ": " + detail + advice);
    }
}
