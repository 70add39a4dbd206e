package io.fsgd.bench.speed;

import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/** What the service costs before it has any work. */
final class Footprint {
    private static final int RESTARTS = 2;

    private Footprint() {}

    static void measure(Run run) throws Exception {
        Path dataDir = Scratch.directory();
        List<Double> seconds = new ArrayList<>();
        List<Double> memory = new ArrayList<>();
        for (int i = 0; i <= RESTARTS; i++) {
            long start = System.nanoTime();
            try (ServiceProcess process = ServiceProcess.launch(run.jvmOptions, dataDir)) {
                process.http().get("/api/v1/models").expect(200);
                seconds.add((double) (System.nanoTime() - start) / 1e9);
                memory.add(resident(process.handle()));
            }
        }
        FileSystemUtils.deleteRecursively(dataDir);
        run.report.figure("First start, which creates the database, to the first answer", "s", seconds.subList(0, 1));
        run.report.figure("Later starts, to the first answer", "s", seconds.subList(1, seconds.size()));
        run.report.figure("Resident memory of the idle JVM", "MB", memory);
        run.report.figure("The jar", "MB", List.of((double) Files.size(ServiceProcess.JAR) / 1e6));
    }

    private static double resident(ProcessHandle process) throws IOException {
        String line = Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
                .filter(each -> each.startsWith("VmRSS:"))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(line.replaceAll("\\D", "")) * 1024 / 1e6;
    }
}
