package io.fsgd.store.embedded;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

@Execution(ExecutionMode.SAME_THREAD)
class EmbeddedDatabaseTest {
    private static final EmbeddedSettings SETTINGS =
            new EmbeddedSettings(Scratch.directory().resolve("my data"), Scratch.BINARIES);

    private static ServerFiles files;
    private static EmbeddedDatabase database;

    @BeforeAll
    static void startWhereTheFirstStartWasCutShort() throws IOException {
        files = ServerFiles.create(SETTINGS);
        Files.createFile(files.unfinished());
        Files.createFile(Files.createDirectory(files.cluster()).resolve("postgresql.conf"));
        database = EmbeddedDatabase.open(SETTINGS);
        sql().sql("CREATE TABLE kept AS SELECT 42 AS answer").update();
    }

    @AfterAll
    static void stop() throws IOException {
        database.close();
    }

    @ParameterizedTest
    @CsvSource({"fsync,on", "synchronous_commit,on", "listen_addresses,127.0.0.1", "unix_socket_directories,''"})
    void isDurableAndReachableOnlyOnLoopback(String setting, String value) {
        assertThat(sql().sql("SHOW " + setting).query(String.class).single()).isEqualTo(value);
    }

    @Test
    void refusesAWrongPassword() {
        assertThatThrownBy(() -> DriverManager.getConnection(database.getJdbcUrl(), "postgres", "postgres"))
                .hasMessageContaining("password authentication failed");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows has no POSIX permissions")
    void keepsItsFilesFromOtherUsers() throws IOException {
        assertThat(permissions(files.home())).isEqualTo("rwx------");
        assertThat(permissions(files.binaries().getParent())).isEqualTo("rwx------");
        assertThat(permissions(files.password())).isEqualTo("rw-------");
        assertThat(files.log()).content().doesNotContain(database.getPassword());
    }

    @Test
    void refusesASecondInstanceAndGoesOn() {
        assertThatThrownBy(() -> EmbeddedDatabase.open(SETTINGS)).hasMessageContaining("Another instance");
        assertDataIsKept();
    }

    @Test
    void replacesALostPasswordAndKeepsTheData() throws IOException {
        String lost = database.getPassword();
        database.close();
        Files.delete(files.password());

        database = EmbeddedDatabase.open(SETTINGS);

        assertThat(database.getPassword()).isNotEqualTo(lost);
        assertDataIsKept();
    }

    @Test
    void startsWhenAnotherProcessHasTakenTheRecordedPid() throws IOException {
        database.close();
        Files.writeString(
                files.cluster().resolve("postmaster.pid"),
                ProcessHandle.current().pid() + "\n" + files.cluster() + "\n");

        database = EmbeddedDatabase.open(SETTINGS);

        assertDataIsKept();
    }

    @Test
    void restartsAServerThatHasStopped() throws IOException {
        Cluster cluster = new Cluster(files);
        cluster.server().orElseThrow().destroy();
        eventually().until(() -> cluster.server().isEmpty());

        database.restartIfDead();

        assertDataIsKept();
    }

    @Test
    void aRestartThatFailsIsTriedAgain() throws IOException {
        Cluster cluster = new Cluster(files);
        cluster.server().orElseThrow().destroy();
        eventually().until(() -> cluster.server().isEmpty());
        Path control = files.cluster().resolve("global/pg_control");
        Path aside = Files.move(control, files.home().resolve("pg_control"));
        try {
            database.restartIfDead();
            assertThat(cluster.server()).isEmpty();
        } finally {
            Files.move(aside, control);
        }

        database.restartIfDead();

        assertDataIsKept();
        assertThat(sql().sql("SHOW fsync").query(String.class).single()).isEqualTo("on");
    }

    @Test
    void namesADataDirectoryThatCannotBeUsed() throws IOException {
        Path file = Files.createFile(Scratch.directory().resolve("a-file"));

        assertThatThrownBy(() -> EmbeddedDatabase.open(new EmbeddedSettings(file, null)))
                .hasMessageContaining(file + " cannot be used");
    }

    private static void assertDataIsKept() {
        assertThat(sql().sql("SELECT answer FROM kept").query(Integer.class).single())
                .isEqualTo(42);
    }

    private static String permissions(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }

    private static JdbcClient sql() {
        return JdbcClient.create(
                new DriverManagerDataSource(database.getJdbcUrl(), database.getUsername(), database.getPassword()));
    }
}
