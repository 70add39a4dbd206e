package io.fsgd.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import io.fsgd.FsgdApplication;
import io.fsgd.testing.Http;
import io.fsgd.testing.Response;
import io.fsgd.testing.Sales;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** Another instance on the same database, with low limits. What it loads, it loads as after a restart. */
class SecondInstanceTest extends ApiTest {
    private static final Executor THREAD_EACH = task -> new Thread(task).start();
    private static final int MEGABYTE = 1 << 20;

    private static ConfigurableApplicationContext instance;
    private static Http other;

    @Autowired
    private JdbcClient jdbc;

    @Autowired
    private HikariDataSource database;

    @BeforeAll
    static void start(@Autowired HikariDataSource database) {
        instance = SpringApplication.run(
                FsgdApplication.class,
                "--server.port=0",
                "--spring.datasource.url=" + database.getJdbcUrl(),
                "--spring.datasource.username=" + database.getUsername(),
                "--spring.datasource.password=" + database.getPassword(),
                "--fsgd.limits.body-size=3MB",
                "--fsgd.limits.import-size=1KB",
                "--fsgd.limits.models=1",
                "--fsgd.limits.snapshots=1",
                "--fsgd.limits.uploads=1",
                "--fsgd.limits.waiting-writes=3",
                "--fsgd.limits.label-rows=2");
        other = new Http(instance.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    @AfterAll
    static void stop() {
        instance.close();
    }

    private static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(30)).pollInterval(Duration.ofMillis(20));
    }

    private static String nameOf(String model) {
        return model.substring(MODELS.length() + 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "fsgd", "lepski", "sieve"})
    void batchSplitsAndReloadsChangeNoBit(String learner) {
        String fields = FEATURES + ", 'learner': {'type': '" + learner + "'}";
        String whole = create(fields);
        learn(whole, rows(0, 1500));
        String split = create(fields);
        int[] cuts = {0, 1, 2, 30, 31, 700, 1499, 1500};
        for (int i = 1; i < cuts.length; i++) {
            (i % 2 == 0 ? http : other)
                    .postCsv(split + "/observations?order=given", csv(rows(cuts[i - 1], cuts[i])))
                    .expect(200);
        }
        assertThat(state(split)).isEqualTo(state(whole));
    }

    @Test
    void seriesThatBothInstancesTeachInTurnGetFromBothTheForecastsOfOneAlone() {
        Sales alone = Sales.create(http, uniqueName());
        Sales here = Sales.create(http, uniqueName());
        Sales there = here.via(other);
        for (int i = 0; i < Sales.BATCHES.size(); i++) {
            alone.learn(Sales.BATCHES.get(i));
            (i % 2 == 0 ? here : there).learn(Sales.BATCHES.get(i));

            JsonNode expected = alone.forecasts();
            assertThat(expected.required("forecasts").size()).isGreaterThanOrEqualTo(3 * 7);
            soon().untilAsserted(() -> {
                assertThat(here.forecasts()).isEqualTo(expected);
                assertThat(there.forecasts()).isEqualTo(expected);
            });
        }
    }

    @Test
    void rowsAreReadForTheTargetOfAModelThatAnotherInstanceHasJustReplaced() {
        String model = trained();
        other.get(model + "/predictions?x=0.5&kind=a").expect(200);
        String ofZ = http.get(create(FEATURES) + "/export").body().replace("\"y\"", "\"z\"");
        http.postJson(model + "/import?replace=true", ofZ).expect(200);
        assertProblem(other.postCsv(model + "/observations", csv(rows(0, 5))), 422, "The target 'z' is not among");
        assertThat(observations(model)).isZero();
    }

    @Test
    void aChangeOfFeaturesIsFollowedByTheOtherInstance() {
        String model = trained();
        String question = model + "/predictions?x=0.5&_explain=true";
        other.get(question).expect(200);
        http.delete(model + "/features/kind").expect(200);
        soon().until(() -> other.get(question).body(), http.get(question).body()::equals);

        // The other instance may still hold the old features when this batch comes.
        http.send("PUT", model + "/features/kind", BodyPublishers.ofString(json("{'type': 'categorical'}")))
                .expect(200);
        other.postCsv(model + "/observations", csv(rows(200, 600))).expect(200);
        soon().until(() -> predict(model, "x=0.5&kind=c") - predict(model, "x=0.5&kind=a") > 1.5);
    }

    @Test
    void writesDeletionsAndRecreationsAreSeenByTheOtherInstance() {
        String model = trained();
        String question = model + "/predictions?x=0.5";
        other.get(question).expect(200);
        learn(model, rows(200, 300));
        soon().until(() -> other.get(question).body(), http.get(question).body()::equals);
        http.delete(model).expect(204);
        soon().until(() -> other.get(question).status() == 404);
    }

    @ParameterizedTest
    @ValueSource(strings = {"y,z\n1,2.5\n", "x,kind,y,z\n0.5,a,1,2.5\n"})
    void aBatchGoesToTheModelThatNowHasTheName(String batch) {
        String model = create(FEATURES);
        other.postCsv(model + "/observations", csv(rows(0, 5))).expect(200);
        http.delete(model).expect(204);
        define(nameOf(model), "'features': [{'name': 'z'}]").expect(201);
        http.postCsv(model + "/observations", batch).expect(200);
        assertThat(other.postCsv(model + "/observations", batch).expect(200).body())
                .contains(json("'observations':2,'version':2"));
    }

    @Test
    void aDamagedStateAffectsOneModelWhichCanBeRestoredOrDeleted() {
        String healthy = trained();
        String restored = trained();
        String deleted = trained();
        http.postJson(restored + "/snapshots", json("{'label': 'good'}")).expect(201);
        for (String model : List.of(restored, deleted)) {
            jdbc.sql("""
                            update state_record set bytes = set_byte(bytes, 99, get_byte(bytes, 99) # 1)
                            where model_id = (select id from model where name = ?)""").param(nameOf(model)).update();
            assertProblem(other.get(model + "/predictions?x=0.5"), 500, nameOf(model), "damaged", "Restore");
            assertProblem(other.postCsv(model + "/observations", csv(rows(0, 1))), 500, "damaged");
            other.get(model).expect(200);
        }
        other.delete(deleted).expect(204);
        other.postJson(restored + "/snapshots/good/restore", "").expect(200);
        assertThat(other.get(restored + "/predictions?x=0.5").json().required("prediction"))
                .isEqualTo(other.get(healthy + "/predictions?x=0.5").json().required("prediction"));
    }

    @Test
    void pastALimitTheAnswerNamesIt() {
        String model = trained();
        assertProblem(other.postJson(MODELS, json("{'name': 'more', 'target': 'y'}")), 422, "fsgd.limits.models");
        assertProblem(
                other.postJson(
                        MODELS + "/copy/import", http.get(model + "/export").body()),
                422,
                "import-size");
        other.postJson(model + "/snapshots", json("{'label': 'a'}")).expect(201);
        assertProblem(other.postJson(model + "/snapshots", json("{'label': 'b'}")), 422, "fsgd.limits.snapshots");
        assertProblem(other.postCsv(model + "/labels", "id,y\na,1\nb,1\nc,1\n"), 413, "2 rows");
    }

    @Test
    void aBodyDeclaredTooLargeIsRefusedBeforeItIsSent() throws IOException {
        try (Socket upload = upload(trained(), 4 * MEGABYTE)) {
            assertThat(status(upload)).isEqualTo(413);
        }
    }

    @Test
    void aSlowUploadTakesAPlaceButNoLockAndChangesNothingIfDropped() throws IOException {
        String model = trained();
        String large = HEADER + " ".repeat(MEGABYTE);
        try (Socket first = upload(model, 2 * MEGABYTE);
                Socket second = upload(model, 2 * MEGABYTE)) {
            soon().until(() ->
                    first.getInputStream().available() + second.getInputStream().available() > 0);
            boolean firstRefused = first.getInputStream().available() > 0;
            assertThat(status(firstRefused ? first : second)).isEqualTo(429);
            (firstRefused ? second : first)
                    .getOutputStream()
                    .write((HEADER + "0.5,a,1\n".repeat(MEGABYTE / 6)).getBytes(UTF_8));
            other.postCsv(model + "/observations", csv(rows(0, 1))).expect(200);
        }
        soon().until(() -> other.postCsv(model + "/predictions", large).status() != 429);
        assertThat(observations(model)).isEqualTo(201);
    }

    @Test
    void aLargeFirstBatchThatLosesTheRaceIsReadAgain() throws IOException {
        String model = create("'learner': {'type': 'fsgd'}");
        int rows = MEGABYTE / 5;
        byte[] body = ("b,a,y\n" + "0.5,0.5,1\n".repeat(rows)).getBytes(UTF_8);
        try (Socket upload = upload(model, body.length)) {
            upload.getOutputStream().write(body, 0, body.length - 1);
            http.postCsv(model + "/observations", "a,y\n0.5,1\n").expect(200);
            upload.getOutputStream().write('\n');
            assertThat(status(upload)).isEqualTo(200);
        }
        assertThat(observations(model)).isEqualTo(rows + 1);
    }

    @Test
    void whileAModelIsLockedItPredictsAndWaitingBatchesThenShareACommit() throws Exception {
        String model = trained();
        long commits = commits();
        List<CompletableFuture<Response>> posts;
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("select from model where name = '" + nameOf(model) + "' for update");
            posts = Stream.generate(() -> CompletableFuture.supplyAsync(
                            () -> other.postCsv(model + "/observations", csv(rows(0, 1))), THREAD_EACH))
                    .limit(4)
                    .toList();
            Response refused = (Response) CompletableFuture.anyOf(posts.toArray(CompletableFuture[]::new))
                    .get();
            assertProblem(refused, 429, "waiting-writes");
            assertThat(refused.header("Retry-After")).isEqualTo("1");
            other.get(model + "/predictions?x=0.5").expect(200);
            connection.rollback();
        }
        assertThat(posts).map(post -> post.join().status()).containsExactlyInAnyOrder(200, 200, 200, 429);
        assertThat(commits() - commits).isBetween(1L, 2L);
    }

    private static long commits() {
        return other.get("/actuator/metrics/fsgd.commit")
                .json()
                .at("/measurements/0/value")
                .asLong();
    }

    /** A request of which only the head has been sent. */
    private static Socket upload(String model, int length) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), other.port());
        socket.setSoTimeout(60_000);
        socket.getOutputStream()
                .write(("POST " + model + "/observations HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + length
                                + "\r\n\r\n")
                        .getBytes(UTF_8));
        return socket;
    }

    private static int status(Socket socket) throws IOException {
        return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }
}
