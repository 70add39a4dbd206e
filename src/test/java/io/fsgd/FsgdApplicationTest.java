package io.fsgd;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.ServiceTest;
import org.junit.jupiter.api.Test;

class FsgdApplicationTest extends ServiceTest {

    @Test
    void startsHealthyWithNoDatabaseGiven() {
        assertThat(http.get("/actuator/health")
                        .expect(200)
                        .json()
                        .path("status")
                        .asString())
                .isEqualTo("UP");
    }
}
