package io.fsgd.bench.speed;

import io.fsgd.testing.Http;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/** The packaged jar on its embedded PostgreSQL, which syncs every commit to disk. */
final class Service implements AutoCloseable {
    private static final String MODELS = "/api/v1/models";

    private final Path dataDir = Scratch.directory();
    private final ServiceProcess process;
    private final Http http;
    private int models;

    Service(List<String> jvmOptions) {
        process = ServiceProcess.launch(jvmOptions, dataDir);
        http = process.http();
    }

    Connection connect() throws IOException {
        return new Connection(http.port());
    }

    long cpuNanos() {
        return process.handle().info().totalCpuDuration().orElseThrow().toNanos();
    }

    /** Creates a model, and returns its path. */
    String create(Workload table, String learner) {
        return create(table, learner, "none");
    }

    String create(Workload table, String learner, String interactions) {
        List<Map<String, String>> features = table.features().stream()
                .map(feature ->
                        Map.of("name", feature.name(), "type", feature.type().label()))
                .toList();
        return create(Map.of("features", features, "learner", Map.of("type", learner), "interactions", interactions));
    }

    String create(Map<String, Object> fields) {
        String name = "speed" + ++models;
        Map<String, Object> definition = new HashMap<>(fields);
        definition.putAll(Map.of("name", name, "target", "y"));
        http.postJson(MODELS, JsonMapper.shared().writeValueAsString(definition))
                .expect(201);
        return MODELS + "/" + name;
    }

    /** Posts a file's rows, {@code times} over, as one batch. The time runs from its first byte to the answer. */
    Pace train(String model, CsvFile file, int times) throws IOException {
        byte[] request = Connection.post(
                model + "/observations", "text/csv", file.table().header(), times * Files.size(file.path()));
        Path[] body = Collections.nCopies(times, file.path()).toArray(Path[]::new);
        try (Connection connection = connect()) {
            long cpu = cpuNanos();
            long start = System.nanoTime();
            String receipt = connection.exchange(request, body);
            Pace pace = new Pace((long) times * file.rows(), System.nanoTime() - start, cpuNanos() - cpu);
            if (JsonMapper.shared().readTree(receipt).get("accepted").asLong() != pace.count()) {
                throw new IllegalStateException("Not every row was learned: " + receipt);
            }
            return pace;
        }
    }

    /** The megabytes of heap in use after a full collection. */
    double liveHeap() throws IOException, InterruptedException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        new ProcessBuilder(jcmd, String.valueOf(process.handle().pid()), "GC.run")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        String used = "/actuator/metrics/jvm.memory.used?tag=area:heap";
        return http.get(used).expect(200).json().at("/measurements/0/value").asDouble() / 1e6;
    }

    @Override
    public void close() throws IOException {
        process.close();
        FileSystemUtils.deleteRecursively(dataDir);
    }
}
