package io.fsgd.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Http;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.simple.JdbcClient;

/** What counts as the same batch under one {@code Idempotency-Key}. */
class IdempotencyTest extends ApiTest {
    private static final String CSV = "text/csv";

    private String model;
    private String route;
    private Http keyed;

    @BeforeEach
    void createAModel() {
        model = create(FEATURES + ", 'learner': {'type': 'fsgd'}");
        route = model + "/observations";
        keyed = http.withHeader("Idempotency-Key", "k");
    }

    @Test
    void theSameBodyWithOtherParametersIsRefusedAndNotTakenForARetry() {
        String twoTables = HEADER + "0.1,a,1\n" + HEADER + "0.2,b,2\n";
        String first = keyed.postCsv(route + "?onError=skip&headerRow=3", twoTables)
                .expect(200)
                .body();

        assertProblem(
                keyed.postCsv(route + "?onError=skip&headerRow=1", twoTables),
                422,
                "the same body and other parameters",
                "headerRow=3");
        assertThat(keyed.postCsv(route + "?headerRow=%33&onError=skip", twoTables)
                        .body())
                .isEqualTo(first);
        assertThat(observations(model)).isEqualTo(1);
    }

    /** The larger body is over a megabyte even when gzipped, and so is not held in memory. */
    @ParameterizedTest
    @ValueSource(ints = {5, 60_000})
    void theSameRowsAreARetryHoweverTheyAreGzipped(int count) throws IOException {
        String rows = csv(rows(0, count));
        String first = keyed.post(route, CSV, gzip(rows, 1)).expect(200).body();

        assertThat(keyed.withHeader("Content-Encoding", "gzip")
                        .post(route, CSV, gzip(rows, 2))
                        .body())
                .isEqualTo(first);
        assertThat(keyed.postCsv(route, rows).body()).isEqualTo(first);
        assertProblem(keyed.post(route, CSV, gzip(rows + "0.5,a,1\n", 1)), 422, "another body");
        assertThat(observations(model)).isEqualTo(count);
    }

    @Test
    void aKeyInTheFirstReleasesFormIsRecognisedByTheBytesAsSent(@Autowired JdbcClient jdbc) throws Exception {
        byte[] body = gzip(csv(rows(0, 5)), 1);
        String first = keyed.post(route + "?order=given", CSV, body).expect(200).body();
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(body);
        jdbc.sql("update idempotency_key set digest = ? where model_id = (select id from model where name = ?)")
                .params(
                        "OBSERVATIONS:" + Base64.getEncoder().encodeToString(digest),
                        model.substring(MODELS.length() + 1))
                .update();

        assertThat(keyed.post(route + "?order=given", CSV, body).body()).isEqualTo(first);
        assertThat(observations(model)).isEqualTo(5);
    }

    /** As the gzip program writes it, with a time in its header. */
    private static byte[] gzip(String text, int time) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        byte[] zipped = bytes.toByteArray();
        zipped[4] = (byte) time;
        return zipped;
    }
}
