package io.fsgd.testing;

import static io.fsgd.testing.Patience.eventually;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged jar, running as a process of its own on a free port. */
public final class ServiceProcess implements AutoCloseable {
    public static final Path JAR =
            Path.of(System.getProperty("fsgd.jar", "target/fsgd-service.jar")).toAbsolutePath();

    /** Starts in about half the time, and computes slowly. */
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m");

    private static final Pattern STARTED =
            Pattern.compile("Tomcat started on port (\\d+).*Started FsgdApplication", Pattern.DOTALL);

    private final Process process;
    private final Path output;

    private ServiceProcess(Process process, Path output) {
        this.process = process;
        this.output = output;
    }

    /** Launches the jar for a test, with settings such as {@code --name=value}, and does not wait for it. */
    public static ServiceProcess launch(Path dataDir, String... settings) {
        return launch(QUICK_START, dataDir, settings);
    }

    public static ServiceProcess launch(List<String> jvmOptions, Path dataDir, String... settings) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.addAll(List.of("-jar", JAR.toString(), "--server.port=0"));
        command.addAll(List.of("--fsgd.data-dir=" + dataDir, "--fsgd.binaries-dir=" + Scratch.BINARIES));
        command.addAll(List.of(settings));
        Path output = Scratch.directory().resolve("service.log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("(SPRING|FSGD|SERVER)_.*"));
        try {
            return new ServiceProcess(builder.start(), output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until the service has started, and gives a client of it. */
    public Http http() {
        eventually().until(() -> !process.isAlive() || STARTED.matcher(output()).find());
        Matcher started = STARTED.matcher(output());
        if (!started.find()) {
            throw new IllegalStateException("The service did not start:\n" + output());
        }
        return new Http(Integer.parseInt(started.group(1)));
    }

    /** All that the service has logged. */
    public String output() {
        try {
            return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Sends SIGKILL, and waits. An embedded PostgreSQL lives on until the next start in its directory. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    /** Sends SIGTERM, and does not wait. */
    public void terminate() {
        process.destroy();
    }

    /** Sends a signal by its name, such as {@code STOP} or {@code CONT}. */
    public void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
            if (kill.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("The service could not be sent SIG" + name + ".");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int awaitExit() {
        return process.onExit()
                .orTimeout(Patience.LIMIT.toSeconds(), TimeUnit.SECONDS)
                .join()
                .exitValue();
    }

    @Override
    public void close() {
        terminate();
        awaitExit();
    }
}
