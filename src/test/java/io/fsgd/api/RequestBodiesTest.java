package io.fsgd.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Http;
import io.fsgd.testing.RawRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestBodiesTest extends ApiTest {
    private static final String JSON = "application/json";

    @Test
    void everyDocumentMayBeCompressed() throws IOException {
        String model = trained();
        byte[] export = gzip(http.get(model + "/export").body());

        for (Http client : new Http[] {http, http.withHeader("Content-Encoding", "gzip")}) {
            client.post(MODELS, JSON, gzip(definition())).expect(201);
            String copy = client.post(MODELS + "/" + uniqueName() + "/import", JSON, export)
                    .expect(201)
                    .header("Location");
            client.post(copy + "/snapshots", JSON, gzip("{\"label\": \"a\"}")).expect(201);
            assertThat(state(copy)).isEqualTo(state(model));
        }
    }

    @Test
    void aDocumentThatIsNotEncodedAsItSaysIsRefused() throws IOException {
        byte[] whole = gzip(definition());
        byte[] changed = whole.clone();
        changed[changed.length - 5]++;

        for (String route : new String[] {MODELS, MODELS + "/" + uniqueName() + "/import"}) {
            assertProblem(http.withHeader("Content-Encoding", "gzip").postJson(route, definition()), 400, "not gzip");
            assertProblem(http.withHeader("Content-Encoding", "br").postJson(route, definition()), 415, "'br'");
            assertProblem(http.post(route, JSON, Arrays.copyOf(whole, 5)), 400, "cut short");
            assertProblem(http.post(route, JSON, Arrays.copyOf(whole, whole.length - 3)), 400, "cut short");
            assertProblem(http.post(route, JSON, changed), 400, "damaged");
        }
        assertProblem(http.post(MODELS, JSON, gzip(" ".repeat(20_000_000))), 413, "1 MB");
    }

    @ParameterizedTest
    @CsvSource({
        "none/observations, text/csv, 404",
        "none/observations, multipart/form-data; boundary=b, 404",
        "none/predictions, multipart/form-data; boundary=b, 404",
        "none/labels, text/csv, 404",
        "MODEL/nothing, text/csv, 404",
        "MODEL/observations?unknown=1, text/csv, 400",
        "MODEL/import, application/json, 409"
    })
    void aRefusalThatNeedsNoBodyComesInPlaceOfContinue(String route, String type, int status) throws IOException {
        String path = route.startsWith("MODEL") ? route.replace("MODEL", create("")) : MODELS + "/" + route;

        assertThat(RawRequest.send(
                        http,
                        "POST " + path,
                        "Host: localhost",
                        "Content-Type: " + type,
                        "Content-Length: 5000000",
                        "Expect: 100-continue"))
                .startsWith("HTTP/1.1 " + status);
    }

    private static String definition() {
        return json("{'name': '" + uniqueName() + "', 'target': 'y'}");
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
