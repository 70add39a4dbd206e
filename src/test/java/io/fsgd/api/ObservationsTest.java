package io.fsgd.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Http;
import io.fsgd.testing.Response;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class ObservationsTest extends ApiTest {
    @Autowired
    private JdbcClient jdbc;

    @Test
    void featuresAreInferredFromTheFirstBatchAndReported() {
        String model = create("");
        JsonNode receipt = learn(model, rows(0, 100));
        assertThat(receipt.toString())
                .startsWith(json("{'accepted':100,'skipped':0,'observations':100,'version':1,'warnings':["))
                .contains("x (numeric), kind (categorical)");
        assertThat(http.get(model).json().required("features").toString())
                .isEqualTo(json("[{'name':'x','type':'numeric'},{'name':'kind','type':'categorical'}]"));
    }

    @Test
    void aFirstBatchOfOneRowInfersTheSameModelAndSaysHowLittleItSaw() {
        String single = create("");
        String declared = create(FEATURES);
        assertThat(learn(single, rows(0, 1)).toString()).contains("from only 1 row");
        learn(single, rows(1, 50));
        learn(declared, rows(0, 50));
        assertThat(state(single)).isEqualTo(state(declared));
    }

    @Test
    void aBatchWithNoTargetsChangesNothing() {
        String rows = HEADER + "1,a,\n2,b,\n";
        String fresh = create("");
        assertProblem(http.postCsv(fresh + "/observations", rows), 422, "first batch");
        assertThat(http.get(fresh).json().required("features")).isEmpty();
        assertThat(http.postCsv(trained() + "/observations", rows).body())
                .startsWith(json("{'accepted':0,'skipped':2,'observations':200,'version':1"));
    }

    @Test
    void everyFormOfTheSameRowsGivesTheSameModel() throws IOException {
        String csv = csv(rows(0, 60));
        List<String> objects = rows(0, 60).stream()
                .map(row -> json("{'x':%s,'kind':'%s','y':%s}".formatted((Object[]) row.split(",", -1))))
                .toList();
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write(csv.getBytes(UTF_8));
        }
        String form = "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n"
                + "Content-Type: application/octet-stream\r\n\r\n" + csv + "\r\n--b--\r\n";
        List<Function<String, Response>> forms = List.of(
                url -> http.postJson(url, objects.stream().collect(Collectors.joining(",", "[", "]"))),
                url -> http.post(url, "application/x-ndjson", String.join("\n", objects)),
                url -> http.post(url, "application/x-www-form-urlencoded", csv),
                url -> http.post(url, "multipart/form-data; boundary=b", form),
                url -> http.withHeader("Content-Encoding", "gzip").post(url, "text/csv", zipped.toByteArray()),
                url -> http.postCsv(
                        url + "&decimal=comma", csv.replace(',', ';').replace('.', ',')),
                url -> http.send(
                        "POST",
                        url,
                        BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(csv.getBytes(UTF_8)))));
        String expected = create("");
        learn(expected, rows(0, 60));
        for (Function<String, Response> post : forms) {
            String model = create("");
            post.apply(model + "/observations?order=given").expect(200);
            assertThat(state(model)).isEqualTo(state(expected));
        }
    }

    @Test
    void aFormMustHoldExactlyOneFile() {
        String url = create("") + "/observations";
        String part = "--b\r\nContent-Disposition: form-data; name=\"onError\"\r\n\r\nskip\r\n";
        assertProblem(http.post(url, "multipart/form-data; boundary=b", part + part + "--b--\r\n"), 400, "2 parts");
        assertProblem(http.post(url, "multipart/form-data", part), 400, "malformed");
    }

    @Test
    void aRefusedBatchLeavesStateAndMetricsUntouched() {
        String model = trained();
        String export = http.get(model + "/export").body();
        String metrics = http.get(model + "/metrics").body();
        String bad = csv(rows(200, 210)) + "warm,a,1\n";
        JsonNode problem = assertProblem(http.postCsv(model + "/observations", bad), 422, "warm");
        assertThat(problem.required("row").asInt()).isEqualTo(11);
        assertThat(problem.required("column").asString()).isEqualTo("x");
        assertThat(http.get(model + "/export").body()).isEqualTo(export);
        assertThat(http.get(model + "/metrics").body()).isEqualTo(metrics);
        assertThat(http.postCsv(model + "/observations?onError=skip", bad).body())
                .startsWith(json("{'accepted':10,'skipped':1,'observations':210,'version':2"));
    }

    @Test
    void aBatchThatDivergesSpoilsNeitherTheModelNorTheBatchesBesideIt() throws Exception {
        String fields = "'features': [{'name': 'x'}], 'learner': {'type': 'fsgd', 'stepCap': false}";
        String model = create(fields);
        String good = "x,y\n0.3,1\n";
        String diverging = "x,y\n" + "0.3,1.7e308\n0.3,-1.7e308\n".repeat(100);
        inParallel(8, client -> {
            for (int i = 0; i < 5; i++) {
                http.postCsv(model + "/observations", client % 2 == 0 ? good : diverging)
                        .expect(client % 2 == 0 ? 200 : 422);
            }
            return client;
        });
        String clean = create(fields);
        http.postCsv(clean + "/observations", "x,y\n" + "0.3,1\n".repeat(20)).expect(200);
        assertThat(state(model)).isEqualTo(state(clean));
    }

    @Test
    void eightClientsPosting250RowsEachGiveExactly2000Observations() throws Exception {
        String model = create(FEATURES);
        List<String> rows = rows(0, 2000);
        List<List<Long>> counts = inParallel(
                8,
                client -> rows.subList(250 * client, 250 * (client + 1)).stream()
                        .map(row -> learn(model, List.of(row))
                                .required("observations")
                                .asLong())
                        .toList());
        assertThat(counts.stream().flatMap(List::stream).sorted())
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(1, 2000).boxed().toList());
        assertThat(observations(model)).isEqualTo(2000);
        assertThat(http.get(model + "/metrics").json().required("version").asInt())
                .isEqualTo(2000);
    }

    @Test
    void racingFirstBatchesAreAllReadByTheFeaturesThatWon() throws Exception {
        String model = create("");
        inParallel(8, client -> {
            String rows = client % 2 == 0 ? "a,b,y\n0.5,100.5,1\n" : "b,a,y\n100.5,0.5,1\n";
            return http.postCsv(model + "/observations", rows).expect(200);
        });
        assertThat(observations(model)).isEqualTo(8);
        JsonNode a = http.get(model + "/components?term=a").json().at("/components/0/x");
        assertThat(a).isNotEmpty().allSatisfy(x -> assertThat(x.asDouble()).isLessThan(50));
    }

    @Test
    void retryWithTheSameKeyLearnsOnceAndGetsTheFirstAnswer() throws Exception {
        String model = create("");
        Http keyed = http.withHeader("Idempotency-Key", "first");
        List<String> answers = inParallel(
                6,
                client -> keyed.postCsv(model + "/observations", csv(rows(0, 5)))
                        .expect(200)
                        .body());
        learn(model, rows(5, 10));
        assertThat(answers)
                .containsOnly(
                        keyed.postCsv(model + "/observations", csv(rows(0, 5))).body());
        assertProblem(keyed.postCsv(model + "/observations", csv(rows(0, 6))), 422, "another body");
        assertThat(observations(model)).isEqualTo(10);
    }

    @Test
    void aPlainPostIsAnsweredAsOneThatNegotiatesItsFormat() {
        String path = create("") + "/observations";
        Http plain = http.withHeader("Idempotency-Key", "k");
        Http negotiating = plain.withHeader("Accept", "application/json, text/plain");
        for (String body : List.of(csv(rows(0, 5)), csv(rows(0, 6)))) {
            Response first = plain.postCsv(path, body);
            Response second = negotiating.postCsv(path, body);
            assertThat(first.status()).isEqualTo(second.status());
            assertThat(first.body()).isEqualTo(second.body());
            for (String header : List.of("Content-Type", "Cache-Control", "Content-Security-Policy")) {
                assertThat(first.header(header)).isEqualTo(second.header(header));
            }
        }
        assertProblem(http.withHeader("Accept", "text/html").postCsv(path, csv(rows(0, 5))), 406, "application/json");
    }

    @Test
    void aFirstBatchIsWarnedOfLevelsThatLookAlike() {
        for (String other : List.of("NORTH", "North.", "Ｎｏｒｔｈ")) {
            JsonNode receipt = http.postCsv(
                            create("") + "/observations", "k,y\n" + "North,1\nSouth,2\n".repeat(20) + other + ",1")
                    .expect(200)
                    .json();

            assertThat(texts(receipt.required("warnings")))
                    .anyMatch(warning -> warning.startsWith("Column 'k' has both 'North' and '" + other + "'"));
        }
    }

    @Test
    void aRefusedBatchDoesNotUseUpItsKey() {
        String model = trained();
        Http keyed = http.withHeader("Idempotency-Key", "k");
        keyed.postCsv(model + "/observations", HEADER + "warm,a,1\n").expect(422);
        keyed.postCsv(model + "/observations", HEADER + "0.5,a,1\n").expect(200);
        assertProblem(
                http.withHeader("Idempotency-Key", "k".repeat(256)).postCsv(model + "/observations", HEADER),
                400,
                "255");
    }

    @Test
    void aSingleRowWritesOnlyASmallPatch() {
        String model = create(FEATURES);
        learn(model, rows(0, 3333));
        learn(model, rows(3333, 3334));
        List<Integer> sizes = jdbc.sql("""
                        select coalesce(unpacked, length(bytes)) from state_record join model on id = model_id
                        where name = ? order by state_record.version""")
                .param(model.substring(MODELS.length() + 1))
                .query(Integer.class)
                .list();
        assertThat(sizes).hasSize(2);
        assertThat(sizes.get(1)).isLessThan(sizes.get(0) / 10);
    }
}
