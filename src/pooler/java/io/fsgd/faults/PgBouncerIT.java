package io.fsgd.faults;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.ExternalPostgres;
import io.fsgd.testing.Probe;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Two instances with no setting for it, behind a PgBouncer that gives each transaction another session. */
@Execution(ExecutionMode.SAME_THREAD)
class PgBouncerIT {
    private static ExternalPostgres postgres;
    private static Process pooler;
    private static ServiceProcess first;
    private static ServiceProcess second;

    @BeforeAll
    static void startBothAtOnceOnAnEmptyDatabase() throws IOException {
        postgres = new ExternalPostgres();
        String url = "--spring.datasource.url=" + ExternalPostgres.url(startPooler());
        first = ServiceProcess.launch(Scratch.directory(), url, FrozenReplica.SETTING);
        second = ServiceProcess.launch(Scratch.directory(), url, FrozenReplica.SETTING);
    }

    @AfterAll
    static void stop() {
        for (ServiceProcess instance : new ServiceProcess[] {first, second}) {
            if (instance != null) {
                instance.kill();
            }
        }
        if (pooler != null) {
            pooler.destroyForcibly();
        }
        postgres.close();
    }

    @Test
    void everyKindOfWriteSucceedsAndCountsOnce() {
        Probe here = Probe.create(first.http());
        Probe there = here.via(second.http());
        for (int row = 0; row < 100; row++) {
            (row % 20 < 15 ? here : there).learnOnce(row, row + 1).expect(200);
            if (row % 10 == 0) {
                here.learnOnce(row, row + 1).expect(200);
                here.http()
                        .postJson(here.path() + "/snapshots", "{\"label\": \"row-" + row + "\"}")
                        .expect(201);
            }
        }
        assertThat(there.prediction()).isEqualTo(Probe.predictionAfter(first.http(), 100));

        here.http().postJson(here.path() + "/snapshots/row-50/restore", "").expect(200);
        here.http()
                .postJson(here.path() + "/predictions?_remember=id", "{\"id\": \"a\", \"x\": 0.5}")
                .expect(200);
        there.http()
                .postJson(here.path() + "/labels", "{\"id\": \"a\", \"y\": 1}")
                .expect(200);
        assertThat(here.observations()).isEqualTo(52);
        here.http().delete(here.path()).expect(204);
    }

    @Test
    void aFrozenReplicaHoldsUpOnlyItsOwnModelAndOnlyForAWhile() throws SQLException {
        FrozenReplica.holdsUpOnlyItsOwnModelAndOnlyForAWhile(postgres, first, second);
    }

    private static int startPooler() throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path folder = Scratch.directory();
        Path log = folder.resolve("pgbouncer.log");
        Path settings = Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                postgres = host=127.0.0.1 port=%s user=postgres
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %s
                unix_socket_dir =
                auth_type = any
                pool_mode = transaction
                default_pool_size = 6
                min_pool_size = 6
                server_round_robin = 1
                """.formatted(postgres.port(), port));
        // Debian keeps the program off a plain user's PATH.
        Path debian = Path.of("/usr/sbin/pgbouncer");
        List<String> command = new ArrayList<>(List.of(Files.exists(debian) ? debian.toString() : "pgbouncer"));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--user=nobody");
        }
        command.add(settings.toString());
        pooler = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        eventually().until(() -> !pooler.isAlive() || Files.readString(log).contains("process up"));
        assertThat(pooler.isAlive()).as(Files.readString(log)).isTrue();
        return port;
    }
}
