package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.testing.RawRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class FeaturesTest extends ModellingTest {
    private static final String ASKED = "a=0.25&junk=0.5";

    @Autowired
    private JdbcClient jdbc;

    private String sines(int rows) {
        return table("a,b,junk,y", rows, row -> {
            double a = random.nextDouble();
            double b = random.nextDouble();
            return cells(a, b, random.nextDouble(), Math.sin(6 * a) + 2 * b + noise(0.1));
        });
    }

    private List<String> terms(String components) {
        return get(components).findValuesAsString("term");
    }

    @Test
    void aLargeUploadIsReadByTheFeaturesThatTheModelHasWhenItEnds() throws IOException {
        String model = trained("'features': [{'name': 'a'}]", sines(50));
        String rows = sines(60_000);
        int most = rows.length() - 1000;
        assertThat(most).isGreaterThan(1 << 20);

        try (RawRequest upload = new RawRequest(
                http,
                "POST " + model + "/observations",
                "Host: localhost",
                "Content-Type: text/csv",
                "Content-Length: " + rows.length())) {
            upload.write(rows.substring(0, most));
            put(model + "/features/b", "{'type': 'numeric'}").expect(200);
            upload.write(rows.substring(most));
            assertThat(upload.answer()).startsWith("HTTP/1.1 200").contains("\"observations\":60050");
        }
        assertThat(predict(model, "a=0.25&b=0.9")).isBetween(2.7, 2.9);
    }

    @Test
    void featuresChangeOnALiveModelAndASnapshotBringsTheOldOnesBack() {
        String model = trained("'features': [{'name': 'a'}, {'name': 'junk'}]", sines(8000));
        http.postJson(model + "/snapshots", json("{'label': 'before'}")).expect(201);
        double before = predict(model, ASKED);

        put(model + "/features/b", "{'type': 'numeric'}").expect(200);
        assertThat(predict(model, ASKED)).isCloseTo(before, within(1e-9));
        assertThat(predict(model, ASKED + "&b=0.9")).isCloseTo(before, within(1e-9));

        http.delete(model + "/features/junk").expect(200);
        post(model + "/observations", sines(4000));
        assertThat(predict(model, "a=0.25&b=0.9")).isBetween(2.7, 2.9);
        assertThat(terms(model + "/components")).containsExactlyInAnyOrder("a", "b");
        assertThat(terms(model + "/components?_snapshot=before")).containsExactlyInAnyOrder("a", "junk");
        assertThat(predict(imported(model), "a=0.25&b=0.9")).isEqualTo(predict(model, "a=0.25&b=0.9"));

        http.postJson(model + "/snapshots/before/restore", "").expect(200);
        assertThat(predict(model, ASKED)).isEqualTo(before);
        assertThat(get(model).required("features").findValuesAsString("name")).containsExactly("a", "junk");
    }

    @Test
    void clientsThatDoNotSendANewFeatureKeepWorkingWithAWarning() {
        String model = trained();
        put(model + "/features/extra", "{'type': 'categorical'}").expect(200);

        for (String route : List.of("/predictions", "/evaluations", "/observations")) {
            assertThat(post(model + route, csv(rows(0, 20)))
                            .required("warnings")
                            .toString())
                    .as(route)
                    .contains("'extra'");
        }
    }

    @Test
    void aFeatureOfTheWrongTypeIsReplacedAndTheOthersKeepTheirCurves() {
        String codes = table("x,code,y", 3000, row -> {
            double x = random.nextDouble();
            return cells(x, row % 40, 3 * x + row % 2 + noise(0.1));
        });
        String model = trained("'features': [{'name': 'x'}, {'name': 'code'}]", codes);
        double rise = predict(model, "x=0.9&code=1") - predict(model, "x=0.1&code=1");

        put(model + "/features/code", "{'type': 'categorical'}").expect(200);
        assertThat(predict(model, "x=0.9&code=1") - predict(model, "x=0.1&code=1"))
                .isCloseTo(rise, within(0.1));

        post(model + "/observations", codes);
        assertThat(predict(model, "x=0.5&code=7") - predict(model, "x=0.5&code=8"))
                .isCloseTo(1, within(0.1));
    }

    @Test
    void aConstraintKeepsTheCurveAndAnotherZoneForgetsIt() {
        String model = trained("", table("t,x,y", 2000, row -> {
            double x = random.nextDouble();
            return cells(
                    day(0).atStartOfDay().plusHours(row) + ":00Z", x, 3 * x + (row % 24 < 12 ? 5 : 0) + noise(0.1));
        }));
        String morning = "x=0.5&t=2020-02-01T06:00:00Z";
        double before = predict(model, morning);

        put(model + "/features/x", "{'monotone': 'decreasing'}").expect(200);
        assertThat(predict(model, morning)).isCloseTo(before, within(0.3));
        assertThat(predict(model, morning.replace("0.5", "0.9"))).isLessThanOrEqualTo(predict(model, morning));

        put(model + "/features/t", "{'type': 'timestamp', 'zone': 'Asia/Tokyo'}")
                .expect(200);
        assertThat(predict(model, morning)).isEqualTo(predict(model, morning.replace("T06", "T18")));
    }

    @Test
    void rememberedRowsSurviveInThePresentFeatures() {
        String model = trained("'features': [{'name': 'a'}, {'name': 'junk'}, {'name': 'b'}]", sines(300));
        post(model + "/predictions?_remember=id", "id,a,junk,b\np,0.5,0.5,7.0\nold,0,0,0\n");
        rememberAsTheFirstRelease(model, "old", 0.5, 0.5, 8);

        http.delete(model + "/features/junk").expect(200);
        put(model + "/features/b", "{'type': 'categorical'}").expect(200);
        put(model + "/features/c", "{}").expect(200);

        assertThat(post(model + "/labels", "id,y\np,1\nold,2\n")
                        .required("accepted")
                        .asInt())
                .isEqualTo(2);
        assertThat(texts(get(model + "/components?term=b").at("/components/0/x")))
                .containsExactlyInAnyOrder("7", "8");
    }

    @Test
    void pairsGoWithTheirFeatureAndARepeatedRequestChangesNothing() {
        String model = trained(
                "'features': [{'name': 'a'}, {'name': 'b'}, {'name': 'junk'}], 'interactions': [['a', 'b'], ['junk', 'a']]",
                sines(300));

        JsonNode dropped = http.delete(model + "/features/junk").expect(200).json();
        assertThat(dropped.required("interactions").toString()).isEqualTo(json("[['a','b']]"));

        JsonNode added =
                put(model + "/features/-?column=km/h", "{}").expect(200).json();
        assertThat(added.at("/features/2/name").asString()).isEqualTo("km/h");
        assertThat(put(model + "/features/-?column=km/h", "{}").json()).isEqualTo(added);
    }

    @Test
    void aChangeThatCannotBeMadeIsRefusedWithTheReasonAndChangesNothing() {
        String model = trained();
        JsonNode before = get(model + "/export");
        assertProblem(http.delete(model + "/features/nothing"), 404, "its features are x, kind");
        assertProblem(put(model + "/features/y", "{}"), 422, "named twice");
        assertProblem(put(model + "/features/z", "{'name': 'w'}"), 422, "cannot be renamed");
        assertProblem(put(model + "/features/z", "{'type': 'cyclic'}"), 422, "'period'");
        assertProblem(put(model + "/features/z", "{'kind': 'numeric'}"), 422, "no field 'kind'");
        assertThat(get(model + "/export")).isEqualTo(before);

        assertProblem(put(create("") + "/features/z", "{}"), 409, "no features yet");
        assertProblem(http.delete(create("'features': [{'name': 'x'}]") + "/features/x"), 422, "only feature");
        String paper = trained(FEATURES + ", 'learner': {'type': 'fsgd'}", csv(rows(0, 10)));
        assertProblem(put(paper + "/features/z", "{}"), 422, "auto learner");
    }

    /** The features' cells, then the target, the weight, the offset and the prediction served. */
    private void rememberAsTheFirstRelease(String model, String id, double... features) {
        ByteBuffer cells = ByteBuffer.allocate((features.length + 4) * Double.BYTES);
        cells.asDoubleBuffer().put(features).put(new double[] {Double.NaN, 1, 0, 1.5});
        jdbc.sql(
                        "update remembered_row set cells = ? where id = ? and model_id = (select id from model where name = ?)")
                .params(cells.array(), id, model.substring(MODELS.length() + 1))
                .update();
    }
}
