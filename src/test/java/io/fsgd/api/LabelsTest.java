package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.store.Expiry;
import io.fsgd.testing.Http;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class LabelsTest extends ApiTest {
    @Autowired
    private JdbcClient jdbc;

    @Autowired
    private Expiry expiry;

    private JsonNode remember(String model, String rows) {
        return http.postCsv(model + "/predictions?_remember=order", "order,x,kind\n" + rows)
                .expect(200)
                .json();
    }

    private JsonNode label(String model, String rows) {
        return http.postCsv(model + "/labels", "order,y\n" + rows).expect(200).json();
    }

    @Test
    void labelledRowsTeachWhatObservationsWould() {
        String fields = FEATURES + ", 'learner': {'type': 'fsgd'}";
        String late = create(fields);
        String direct = create(fields);
        learn(late, rows(0, 50));
        learn(direct, rows(0, 50));
        assertThat(remember(late, "p,0.1,größe\nq,,b\nr,0.9,\n").findValuesAsString("id"))
                .containsExactly("p", "q", "r");
        assertThat(label(late, "r,0\np,2\nq,1\n").required("accepted").asInt()).isEqualTo(3);
        http.postCsv(direct + "/observations", HEADER + "0.9,,0\n0.1,größe,2\n,b,1\n")
                .expect(200);
        assertThat(predict(late, "x=0.1&kind=gr%C3%B6%C3%9Fe"))
                .isEqualTo(predict(direct, "x=0.1&kind=gr%C3%B6%C3%9Fe"));
    }

    @Test
    void theMetricsScoreThePredictionThatWasServed() {
        String model = create(FEATURES);
        learn(model, rows(0, 1));
        double served = remember(model, "p,0.5,a\nq,0.5,a\n")
                .at("/predictions/0/prediction")
                .asDouble();
        label(model, "p,100\n");
        label(model, "q,100\n");
        assertThat(http.get(model + "/metrics").json().at("/overall/loss").asDouble())
                .isCloseTo(100 - served, within(1e-9));
    }

    @Test
    void aRepeatedLabelCountsOnceAndUnknownIdsAreReported() throws Exception {
        String model = trained();
        remember(model, "p,0.5,a\nq,0.5,a\n");
        JsonNode receipt = label(model, "p,1\np,1\nnobody,1\n");
        assertThat(receipt.toString()).startsWith(json("{'accepted':1,'skipped':2,'observations':201"));
        assertThat(texts(receipt.required("repeated"))).containsExactly("p");
        assertThat(texts(receipt.required("unknown"))).containsExactly("nobody");
        assertThat(remember(model, "p,0.5,a\n").toString()).contains("have had their label");
        inParallel(6, client -> label(model, "p,1\nq,1\n"));
        assertThat(observations(model)).isEqualTo(202);
    }

    @Test
    void idsMustBeDistinctAndPrintable() {
        String url = trained() + "/predictions?_remember=id";
        assertProblem(http.postCsv(url, "id,x,kind\np,0,a\np,1,a\n"), 422, "Rows 1 and 2");
        assertProblem(http.postJson(url, json("{'id': 'a\\u0000b', 'x': 1}")), 422, "printable");
    }

    @Test
    void rememberedRowsAndKeysExpire() {
        String model = trained();
        remember(model, "p,0.5,a\n");
        Http keyed = http.withHeader("Idempotency-Key", "k");
        keyed.postCsv(model + "/observations", csv(rows(0, 1))).expect(200);
        age(model, "remembered_row", 7);
        age(model, "idempotency_key", 1);
        keyed.postCsv(model + "/observations", csv(rows(0, 2))).expect(200);
        expiry.sweep();
        assertThat(texts(label(model, "p,1\n").required("expired"))).containsExactly("p");
        age(model, "remembered_row", 1);
        age(model, "idempotency_key", 1);
        expiry.sweep();
        assertThat(age(model, "remembered_row", 0) + age(model, "idempotency_key", 0))
                .isZero();
        assertThat(observations(model)).isEqualTo(203);
    }

    /** Returns how many rows the model has in the table. */
    private int age(String model, String table, int days) {
        return jdbc.sql("update " + table + " set expires_at = expires_at - ? * interval '24 hours'"
                        + " where model_id = (select id from model where name = ?)")
                .params(days, model.substring(MODELS.length() + 1))
                .update();
    }
}
