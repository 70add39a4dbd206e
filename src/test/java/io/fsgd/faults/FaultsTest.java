package io.fsgd.faults;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.DatabaseProxy.Loss;
import io.fsgd.testing.Probe;
import io.fsgd.testing.ProductionTest;
import io.fsgd.testing.RawRequest;
import io.fsgd.testing.Response;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultsTest extends ProductionTest {
    private Probe model;

    @BeforeEach
    void learnTenRows() {
        model = Probe.create(http);
        model.learn(0, 10).expect(200);
    }

    @Test
    void whileTheDatabaseIsAwayWritesAreRefusedAndPredictionsGoOnAndThenAllRecovers() {
        double before = model.prediction();

        NETWORK.cut();

        List<CompletableFuture<Response>> writes = Stream.<Supplier<Response>>of(
                        () -> model.learn(10, 20),
                        () -> model.learnOnce(10, 20),
                        () -> http.postJson("/api/v1/models", "{\"name\": \"late\", \"target\": \"y\"}"),
                        () -> http.postJson(model.path() + "/snapshots", "{\"label\": \"late\"}"),
                        () -> http.postJson(model.path() + "/predictions?_remember=id", "{\"id\": 1, \"x\": 0.5}"),
                        () -> http.delete("/api/v1/models/other"))
                .map(write -> CompletableFuture.supplyAsync(write, task -> new Thread(task).start()))
                .toList();
        assertThat(readiness().expect(503).json().at("/components/db/status").asString())
                .isEqualTo("DOWN");
        writes.forEach(write -> assertUnavailable(write.join()));
        anonymous.get("/actuator/health/liveness").expect(200);
        assertThat(model.prediction()).isEqualTo(before);
        http.get(model.path() + "/components").expect(200);

        restoreTheNetwork();

        model.learn(10, 20).expect(200);
        assertThat(model.prediction()).isEqualTo(Probe.predictionAfter(http, 20));
    }

    @ParameterizedTest
    @CsvSource({"THE_COMMIT, 10", "ITS_ANSWER, 20"})
    void afterACommitOfUnknownOutcomeMemoryFollowsTheDatabaseAndARetryCountsOnce(Loss loss, int committed) {
        NETWORK.loseAtNextCommit(loss);

        assertUnavailable(model.learnOnce(10, 20));

        assertThat(model.prediction()).isEqualTo(Probe.predictionAfter(http, committed));
        assertThat(storedObservations()).isEqualTo(committed);
        model.learnOnce(10, 20).expect(200);
        model.learn(20, 30).expect(200);
        assertThat(storedObservations()).isEqualTo(30);
        assertThat(model.prediction()).isEqualTo(Probe.predictionAfter(http, 30));
    }

    @ParameterizedTest
    @CsvSource({"THE_COMMIT, 200", "ITS_ANSWER, 404"})
    void afterADeleteOfUnknownOutcomeMemoryFollowsTheDatabase(Loss loss, int status) {
        NETWORK.loseAtNextCommit(loss);

        assertUnavailable(http.delete(model.path()));

        eventually().until(() -> model.predict().status() == status);
        model.learn(10, 20).expect(status);
    }

    @ParameterizedTest
    @CsvSource({"THE_COMMIT, 20", "ITS_ANSWER, 10"})
    void afterARestoreOfUnknownOutcomeLearningGoesOnFromWhatIsStored(Loss loss, int stored) {
        http.postJson(model.path() + "/snapshots", "{\"label\": \"ten\"}").expect(201);
        model.learn(10, 20).expect(200);
        NETWORK.loseAtNextCommit(loss);

        assertUnavailable(http.postJson(model.path() + "/snapshots/ten/restore", ""));

        model.learn(stored, 30).expect(200);
        assertThat(model.prediction()).isEqualTo(Probe.predictionAfter(http, 30));
    }

    @ParameterizedTest
    @CsvSource({
        "Content-Length: 9000000, 10",
        "Content-Length: 9000000, 200000",
        "Transfer-Encoding: chunked, 10",
        "Transfer-Encoding: chunked, 200000"
    })
    void aClientThatDropsBetweenTwoRowsChangesNothing(String framing, int rows) throws IOException {
        double before = model.prediction();
        String csv = "x,y\n" + "0.25,1\n".repeat(rows);

        try (RawRequest upload = new RawRequest(
                http,
                "POST " + model.path() + "/observations",
                "Host: localhost",
                "Authorization: Bearer " + WRITE_KEY,
                "Content-Type: text/csv",
                framing)) {
            upload.write(framing.endsWith("chunked") ? Integer.toHexString(csv.length()) + "\r\n" + csv + "\r\n" : csv);
            assertThat(openTransactions()).isZero();
            upload.stopSending();
            assertThat(upload.answer()).doesNotStartWith("HTTP/1.1 2");
        }

        assertThat(storedObservations()).isEqualTo(10);
        assertThat(model.prediction()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "update state_record set bytes = set_byte(bytes, 9, get_byte(bytes, 9) # 1)",
                "update state_record set bytes = substr(bytes, 1, 20)",
                "delete from state_record"
            })
    void aCorruptStateFailsItsOwnModelAloneAndASnapshotMendsIt(String damage) {
        Probe healthy = Probe.create(http);
        http.postJson(model.path() + "/snapshots", "{\"label\": \"sound\"}").expect(201);
        // The new stamp makes the service read the state again, as it would after a restart.
        POSTGRES.jdbc()
                .sql("with reread as (update model set stamp = stamp + 1 where name = ? returning id) " + damage
                        + " where model_id = (select id from reread)")
                .param(model.name())
                .update();

        eventually().until(() -> model.predict().status() != 200);

        for (Response refusal : List.of(model.predict(), model.learn(10, 20))) {
            assertThat(refusal.json().path("detail").asString()).contains(model.name(), "damaged", "snapshots");
            assertNoInternals(refusal);
        }
        healthy.learn(0, 10).expect(200);
        http.get("/api/v1/models").expect(200);
        readiness().expect(200);
        http.postJson(model.path() + "/snapshots/sound/restore", "").expect(200);
        assertThat(model.prediction()).isEqualTo(healthy.prediction());
    }

    private long storedObservations() {
        return POSTGRES.jdbc()
                .sql("select observations from model where name = ?")
                .param(model.name())
                .query(Long.class)
                .single();
    }

    private static long openTransactions() {
        return POSTGRES.jdbc()
                .sql("select count(*) from pg_stat_activity where state = 'idle in transaction'")
                .query(Long.class)
                .single();
    }

    private static void assertUnavailable(Response response) {
        assertThat(response.expect(503).header("Retry-After")).containsOnlyDigits();
        assertNoInternals(response);
    }

    private static void assertNoInternals(Response response) {
        assertThat(response.header("Content-Type")).startsWith("application/problem+json");
        assertThat(response.body()).doesNotContainIgnoringCase("exception", "select ", "jdbc", "hikari", "io.fsgd");
    }
}
