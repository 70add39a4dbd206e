package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.model.cache.ReadCache;
import io.fsgd.model.training.Committer;
import io.fsgd.store.StateStore;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The training rows that a model keeps, in the database and through the routes. */
class KeptRowsTest extends ApiTest {
    private static final String OF_MODEL = " where model_id = (select id from model where name = ?)";

    @Autowired
    private JdbcClient jdbc;

    @Autowired
    private ReadCache readCache;

    @Autowired
    private Committer committer;

    @Autowired
    private StateStore states;

    private static String name(String model) {
        return model.substring(model.lastIndexOf('/') + 1);
    }

    private long number(String query, String model) {
        return jdbc.sql(query + OF_MODEL).param(name(model)).query(Long.class).single();
    }

    private void forget(String model) {
        readCache.forget(name(model));
        committer.forget(name(model));
    }

    private JsonNode learner(String model) {
        return http.get(model + "/metrics").expect(200).json().required("learner");
    }

    @Test
    void eachPartOfTheRowsIsWrittenOnceAndNoRecordHoldsThem() {
        String model = create(FEATURES);
        List<String> rows = rows(0, 20_000);
        for (int from = 0; from < rows.size(); from += 500) {
            learn(model, rows.subList(from, from + 500));
            if (from % 4000 == 0) {
                forget(model);
            }
        }

        // A part has 1,365 rows of six numbers. One that had been written again would lie beside itself in a snapshot.
        assertThat(number("select count(*) from kept_part", model)).isEqualTo(14);
        assertThat(number("select count(distinct added) from kept_part", model)).isEqualTo(14);
        assertThat(number("select max(coalesce(unpacked, length(bytes))) from state_record", model))
                .isLessThan(20_000 * 6 * 8 / 5);
        assertThat(learner(model).get("sampleRows").asInt()).isEqualTo(20_000);
    }

    @Test
    void decimalsAreStoredPackedAndMemoryIsReservedForThemUnpacked() {
        String model = create(FEATURES);
        learn(
                model,
                IntStream.range(0, 5000)
                        .mapToObj(row -> "0." + row + ",a," + row % 7)
                        .toList());
        long unpacked = 5000 * 6 * Double.BYTES;

        assertThat(number("select sum(length(bytes)) from kept_part", model)).isLessThan(unpacked / 2);
        assertThat(states.bytes(name(model), StateStore.Extent.WHOLE)).isGreaterThan(unpacked);
    }

    @Test
    void aPredictionDoesNotNeedThemAndLearningNoticesThatOneIsLost() {
        String model = create(FEATURES);
        learn(model, rows(0, 5000));
        http.postJson(model + "/snapshots", json("{'label': 'sound'}")).expect(201);
        double before = predict(model, "x=0.3&kind=b");
        JsonNode state = state(model);

        jdbc.sql("delete from kept_part" + OF_MODEL + " and position = 1")
                .param(name(model))
                .update();
        forget(model);

        assertThat(predict(model, "x=0.3&kind=b")).isEqualTo(before);
        assertThat(learner(model).get("sampleRows").asInt()).isEqualTo(5000);
        assertProblem(
                http.postCsv(model + "/observations", csv(rows(0, 1))),
                500,
                "rows that it keeps are missing",
                "Restore one of its snapshots");
        http.postJson(model + "/snapshots/sound/restore", "").expect(200);
        assertThat(state(model)).isEqualTo(state);
    }

    @Test
    void noMoreThanKeepRowsAreKeptAndASnapshotHasThoseOfItsTime() {
        String model = create(FEATURES + ", 'keepRows': 4000");
        List<String> rows = rows(0, 15_000);
        long version = learn(model, rows.subList(0, 3000)).get("version").asLong();
        JsonNode early = state(model);
        for (int from = 3000; from < rows.size(); from += 4000) {
            learn(model, rows.subList(from, from + 4000));
            assertThat(learner(model).get("sampleRows").asInt()).isBetween(2000, 4000);
        }
        JsonNode late = state(model);

        http.postJson(model + "/snapshots/auto-" + version + "/restore", "").expect(200);
        forget(model);

        assertThat(state(model)).isEqualTo(early);
        learn(model, rows.subList(3000, 15_000));
        assertThat(state(model)).isEqualTo(late);
        for (JsonNode snapshot :
                http.get(model + "/snapshots").expect(200).json().findValues("label")) {
            http.delete(model + "/snapshots/" + snapshot.asString()).expect(204);
        }
        assertThat(number("select count(dropped) from kept_part", model)).isZero();
    }

    @Test
    void aKeepRowsThatCannotBeFollowedIsRefused() {
        assertProblem(
                define(uniqueName(), FEATURES + ", 'keepRows': 5"),
                422,
                "'keepRows' is 5",
                "from 100 to",
                "sample=false");
        assertProblem(define(uniqueName(), FEATURES + ", 'keepRows': 100000000"), 422, "128 MB");
        assertProblem(
                define(uniqueName(), "'keepRows': 500, 'learner': {'type': 'fsgd'}"), 422, "only to the auto learner");
    }

    @Test
    void anExportFromWhichTheyWereCutIsRefused() {
        String model = create(FEATURES);
        learn(model, rows(0, 3000));
        ObjectNode export = (ObjectNode) http.get(model + "/export").expect(200).json();
        export.withObject("/state").remove("kept");

        assertProblem(
                http.postJson(MODELS + "/" + uniqueName() + "/import", export.toString()), 422, "'kept' is missing");
    }

    @Test
    void theMetricsReportTheLastSolveAndBeginAnewWithOtherFeatures() {
        String model = create(FEATURES);
        http.postCsv(model + "/observations", csv(rows(0, 2000))).expect(200);
        JsonNode solve = learner(model).required("solve");
        assertThat(solve.get("converged").asBoolean()).isTrue();
        assertThat(solve.get("iterations").asInt()).isPositive();
        assertThat(solve.get("rows").asInt()).isEqualTo(2000);

        http.delete(model + "/features/kind").expect(200);
        assertThat(http.get(model + "/metrics").json().path("overall").has("loss"))
                .isFalse();
        learn(model, rows(2000, 2500));

        JsonNode metrics = http.get(model + "/metrics").json();
        assertThat(metrics.at("/overall/loss").asDouble()).isCloseTo(Math.sqrt(2.0 / 3), within(0.05));
        assertThat(metrics.at("/curve/0/observations").asInt()).isGreaterThan(2000);
    }

    @Test
    void theExportHoldsAnOddRowWithinTheTargetsAsTheServiceDoes() {
        String model = create("");
        Random random = new Random(1);
        String twins = IntStream.range(0, 2000)
                .mapToObj(i -> {
                    double a = random.nextDouble();
                    double gap = 0.001 * random.nextGaussian();
                    return a + "," + (a + gap) + "," + (a + 1000 * gap + 0.1 * random.nextGaussian());
                })
                .collect(Collectors.joining("\n", "a,b,y\n", "\n"));
        http.postCsv(model + "/observations", twins).expect(200);
        JsonNode export = http.get(model + "/export").expect(200).json();

        for (double b : new double[] {0.1, 0.501, 0.9}) {
            JsonNode answer =
                    http.get(model + "/predictions?a=0.5&b=" + b).expect(200).json();
            assertThat(answer.get("prediction").asDouble())
                    .isBetween(-5.0, 5.0)
                    .isCloseTo(ExportReader.predict(export, Map.of("a", 0.5, "b", b)), within(1e-9));
            assertThat(answer.get("warnings").toString().contains("does not go with"))
                    .isEqualTo(b != 0.501);
        }
    }
}
