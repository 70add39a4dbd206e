package io.fsgd;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Probe;
import io.fsgd.testing.ServiceTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.kafka.listener.MessageListenerContainer;

class FsgdApplicationTest extends ServiceTest {

    @ParameterizedTest
    @ValueSource(strings = {"/actuator/health", "/actuator/health/liveness", "/actuator/health/readiness"})
    void startsHealthyWithNoDatabaseGiven(String probe) {
        assertThat(http.get(probe).expect(200).json().path("status").asString()).isEqualTo("UP");
    }

    @Test
    void kafkaIsOffUnlessBrokersAreGiven(@Autowired ApplicationContext context) {
        assertThat(context.getBeansOfType(MessageListenerContainer.class)).isEmpty();
    }

    @Test
    void prometheusCountsTheWorkAndNamesNoModel() {
        Probe model = Probe.create(http);
        String before = scrape();

        model.learn(0, 7).expect(200);
        http.postJson(model.path() + "/observations", "{\"x\": \"warm\", \"y\": 1}")
                .expect(422);
        model.predict().expect(200);

        String after = scrape();
        assertThat(total(after, "fsgd_rows_learned_total") - total(before, "fsgd_rows_learned_total"))
                .isEqualTo(7);
        for (String once : new String[] {
            "fsgd_rows_refused_total",
            "fsgd_batches_refused_total",
            "fsgd_batch_seconds_count",
            "fsgd_commit_seconds_count",
            "fsgd_prediction_seconds_count"
        }) {
            assertThat(total(after, once) - total(before, once)).as(once).isEqualTo(1);
        }
        assertThat(after).contains("uri=\"/api/v1/models/{name}/observations\"").doesNotContain(model.name());
    }

    private String scrape() {
        return http.get("/actuator/prometheus").expect(200).body();
    }

    private static double total(String scrape, String metric) {
        return scrape.lines()
                .filter(line -> line.startsWith(metric))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
