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
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The packaged jar on its embedded database. Each test has a process and a data directory of its own. */
class StopAndStartIT {
    private static final Path KILLED_DATA = Scratch.directory();
    private static final Path STOPPED_DATA = Scratch.directory();

    private static ServiceProcess killed;
    private static ServiceProcess stopped;
    private static ServiceProcess exposed;

    /** A start takes far longer than any of the tests, and leaves a second core idle. */
    @BeforeAll
    static void launchAllAtOnce() {
        killed = ServiceProcess.launch(KILLED_DATA);
        stopped = ServiceProcess.launch(STOPPED_DATA);
        exposed = ServiceProcess.launch(Scratch.directory(), "--server.address=0.0.0.0");
    }

    @AfterAll
    static void stopAnyThatAreLeft() {
        List.of(killed, stopped, exposed).forEach(ServiceProcess::close);
    }

    @Test
    void afterKillNineTheNextStartHasEveryAcknowledgedRowAndRetriesCountOnce() {

        Probe model = Probe.create(killed.http());
        Load load = new Load(model, model, model, model);
        load.awaitAnswers(15);

        killed.kill();
        load.stop();

        try (ServiceProcess next = ServiceProcess.launch(KILLED_DATA)) {
            Probe recovered = model.via(next.http());
            assertThat(recovered.observations()).isBetween((long) load.rowsAcknowledged(), (long) load.rowsSent());
            assertThat(recovered.observations() % Load.BATCH_ROWS).isZero();
            load.retryAll(recovered);
            assertThat(recovered.observations()).isEqualTo(load.rowsSent());
        }
    }

    @Test
    void sigtermFinishesTheBatchInFlightAndThenStopsTheDatabase() throws IOException {

        Probe model = Probe.create(stopped.http());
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

            stopped.terminate();
            eventually().until(() -> stopped.output().contains("Commencing graceful shutdown"));
            upload.write(rows.substring(100));

            assertThat(upload.answer()).startsWith("HTTP/1.1 200").contains("\"observations\":100");
        }
        stopped.awaitExit();

        assertThat(STOPPED_DATA.resolve("postgres/cluster")).isDirectory();
        assertThat(STOPPED_DATA.resolve("postgres/cluster/postmaster.pid")).doesNotExist();
    }

    @Test
    void withNoKeysItRefusesToListenBeyondLoopback() {
        assertThat(exposed.awaitExit()).isNotZero();
        assertThat(exposed.output()).contains("fsgd.security.write-keys").doesNotContain("Tomcat started", "\tat ");
    }
}
