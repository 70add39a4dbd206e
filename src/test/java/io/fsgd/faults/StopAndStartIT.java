package io.fsgd.faults;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Load;
import io.fsgd.testing.Probe;
import io.fsgd.testing.RawRequest;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The packaged jar on its embedded database. */
class StopAndStartIT {
    private final Path dataDir = Scratch.directory();

    @Test
    void afterKillNineTheNextStartHasEveryAcknowledgedRowAndRetriesCountOnce() {
        try (ServiceProcess killed = ServiceProcess.launch(dataDir)) {
            Probe model = Probe.create(killed.http());
            Load load = new Load(model, model, model, model);
            load.awaitAnswers(15);

            killed.kill();
            load.stop();

            try (ServiceProcess next = ServiceProcess.launch(dataDir)) {
                Probe recovered = model.via(next.http());
                assertThat(recovered.observations()).isBetween((long) load.rowsAcknowledged(), (long) load.rowsSent());
                assertThat(recovered.observations() % Load.BATCH_ROWS).isZero();
                load.retryAll(recovered);
                assertThat(recovered.observations()).isEqualTo(load.rowsSent());
            }
        }
    }

    @Test
    void sigtermFinishesTheBatchInFlightAndThenStopsTheDatabase() throws IOException {
        try (ServiceProcess service = ServiceProcess.launch(dataDir)) {
            Probe model = Probe.create(service.http());
            String rows = Probe.rows(0, 100);
            try (RawRequest upload = new RawRequest(
                    model.http(),
                    "POST " + model.path() + "/observations",
                    "Host: localhost",
                    "Content-Type: application/json",
                    "Content-Length: " + rows.length(),
                    "Expect: 100-continue")) {
                upload.awaitContinue();
                upload.write(rows.substring(0, 100));

                service.terminate();
                eventually().until(() -> service.output().contains("Commencing graceful shutdown"));
                upload.write(rows.substring(100));

                assertThat(upload.answer()).startsWith("HTTP/1.1 200").contains("\"observations\":100");
            }
            service.awaitExit();
        }

        assertThat(dataDir.resolve("postgres/cluster")).isDirectory();
        assertThat(dataDir.resolve("postgres/cluster/postmaster.pid")).doesNotExist();
    }

    @Test
    void withNoKeysItRefusesToListenBeyondLoopback() {
        try (ServiceProcess service = ServiceProcess.launch(dataDir, "--server.address=0.0.0.0")) {
            assertThat(service.awaitExit()).isNotZero();
            assertThat(service.output()).contains("fsgd.security.write-keys").doesNotContain("Tomcat started", "\tat ");
        }
    }
}
