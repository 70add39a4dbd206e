package io.fsgd.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.testing.Http;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The job beside the packaged service. */
class JobIT extends SparkTest {
    private static final String KEY = "a-key-that-only-this-test-knows-0123456789";
    private static final String MODELS = "/api/v1/models/";
    private static final Path JAR = ServiceProcess.JAR.resolveSibling("fsgd-spark.jar");

    private static ServiceProcess service;
    private static Http http;

    private final Path folder = Scratch.directory();

    @BeforeAll
    static void start() {
        service = ServiceProcess.launch(Scratch.directory(), "--fsgd.security.write-keys=" + KEY);
        http = service.http().withHeader("Authorization", "Bearer " + KEY);
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @Test
    void sparkSubmitReplacesALiveModelWhichGoesOnLearning() throws Exception {
        http.postJson(MODELS, definition("")).expect(201);
        http.postCsv(MODELS + "spark/observations", "x,y\n0.1,50\n0.2,60\n").expect(200);
        rows(6000, "effect + 0.2 * (u - 0.5) AS y").write().parquet(folder + "/rows");
        Path export = folder.resolve("model.json");

        String output = submit(
                "--definition",
                definitionFile(),
                "--input",
                folder + "/rows",
                "--output",
                export.toString(),
                "--service",
                http.uri("").toString(),
                "--replace",
                "--sampleRows",
                "2000");

        assertThat(output).contains("Pass 1", "Posted the model 'spark'");
        assertThat(http.get(MODELS + "spark/predictions?x=0.25&kind=c")
                        .json()
                        .required("prediction")
                        .asDouble())
                .isBetween(1.47, 1.53);
        assertThat(http.postCsv(MODELS + "spark/observations", "x,kind,y\n0.25,c,1.5\n")
                        .json()
                        .required("observations")
                        .asLong())
                .isEqualTo(6001);
        http.postJson(MODELS + "from-the-file/import", Files.readString(export)).expect(201);
    }

    @Test
    void everyTypeMeansWhatItMeansToTheServiceInParquet() throws IOException {
        Dataset<Row> rows = rows(500, """
                id % 2 = 0 AS flag, tinyint(id % 50) AS tiny, smallint(id * 7 % 900) AS small, int(id * id % 997) AS whole,
                float(u / 3) AS single, cast(x * u * 100 AS DECIMAL(7, 2)) AS price, cast(u * u AS DECIMAL(30, 20)) AS wide,
                IF(id % 5 = 0, NULL, cos(id)) AS `with.gaps`, encode(IF(u < 0.5, 'Köln', 'Bonn'), 'UTF-8') AS bytes,
                date_add(DATE '2024-01-31', int(id * 13 % 400)) AS day, timestamp_micros(1700000000000000 + id * 3601000001) AS instant,
                timestampadd(MINUTE, int(id * 77), TIMESTAMP_NTZ '1969-12-01 08:30:00') AS clock,
                named_struct('size', sin(id), 'tags', array(1)) AS box, map(1, 2) AS others,
                effect + u + id % 2 + id % 50 / 50 + cos(id) + sin(id) + sin(id * 2 * pi() / 24) + sin(id * 77 * pi() / 720) AS y""");
        rows.coalesce(1).write().parquet(folder + "/rows");
        byte[] file;
        try (Stream<Path> parts = Files.list(folder.resolve("rows"))) {
            file = Files.readAllBytes(parts.filter(part -> part.toString().endsWith(".parquet"))
                    .findFirst()
                    .orElseThrow());
        }
        AdditiveModel model = estimator("").fit(rows);
        JsonNode imported = http.postJson(MODELS + "types/import", model.exportJson())
                .expect(201)
                .json();
        http.postJson(MODELS, definition("").replace("spark", "direct")).expect(201);
        http.post(MODELS + "direct/observations", "application/octet-stream", file)
                .expect(200);

        assertThat(imported.findValue("features"))
                .hasSize(15)
                .isEqualTo(http.get(MODELS + "direct").json().findValue("features"));
        assertThat(model.transform(rows).collectAsList().stream().map(row -> row.<Double>getAs("prediction")))
                .containsExactlyElementsOf(http.post(MODELS + "types/predictions", "application/octet-stream", file)
                        .expect(200)
                        .json()
                        .required("predictions")
                        .valueStream()
                        .map(answer -> answer.required("prediction").asDouble())
                        .toList());
    }

    @Test
    void aTableIsLearnedAndItsExportIsNotOverwrittenUnasked() throws IOException {
        rows(300, "effect AS y").createOrReplaceTempView("measured");
        String[] words = {"--definition", definitionFile(), "--table=measured", "--output", folder + "/model.json"};
        assertThat(run(words).learner().observations()).isEqualTo(300);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("definition.json", "model.json");
        assertThatThrownBy(() -> run(words)).hasMessageContaining("exists already. Add --replace");
    }

    @Test
    void aFaultyCommandIsRefusedBeforeAnyTraining() throws IOException {
        String start = "--definition " + definitionFile() + " --output " + folder + "/model.json ";
        assertRefused(start + "--tabel t", "Did you mean 'table'?");
        assertRefused(start + "--table t --input p", "one of --input and --table");
        assertRefused(start + "--table", "--table needs a value");
        assertRefused(start + "--table absent", "`absent` cannot be found");
        assertRefused(start + "--input " + folder + "/absent", "Path does not exist");
        assertRefused(start + "--input " + definitionFile(), "a file that is not Parquet");
        assertRefused(start.replace("/model", "/definition.json/model") + "--table t", "--output cannot be written");
        assertRefused(start + "--table t --onError ignore", "onError");
        assertRefused(start + "--table t --service nowhere", "give an address such as");
        assertRefused(start + "--table t --service " + http.uri(""), "FSGD_API_KEY");
        assertThat(folder.toFile().list()).containsExactly("definition.json");
        assertThatThrownBy(() -> new Service(http.uri("/api/v1").toString(), "absent", KEY).check(false))
                .hasMessageContaining("the address that comes before /api/v1");
        new Service(http.uri("").toString(), "absent", KEY).check(false);
    }

    @Test
    void neitherJarHoldsTheOthersFramework() throws IOException {
        try (JarFile job = new JarFile(JAR.toFile());
                JarFile served = new JarFile(ServiceProcess.JAR.toFile())) {
            assertThat(job.stream().map(ZipEntry::getName)).isNotEmpty().noneMatch(name -> name.startsWith("org/"));
            assertThat(served.stream().map(ZipEntry::getName))
                    .noneMatch(name -> name.matches(".*/(spark[-/]|scala-).*"));
        }
        assertThatThrownBy(() -> Class.forName("org.springframework.core.SpringVersion"))
                .isInstanceOf(ClassNotFoundException.class);
    }

    private String definitionFile() throws IOException {
        return Files.writeString(folder.resolve("definition.json"), definition(""))
                .toString();
    }

    private static Trained run(String... words) {
        return Refusal.unwrapping(() -> Train.run(SPARK, new Arguments(words), line -> {}));
    }

    private static void assertRefused(String command, String reason) {
        assertThatThrownBy(() -> run(command.split(" ", -1)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(reason);
    }

    /** Runs the class behind the script spark-submit, in a process that has only Spark on its class path. */
    private String submit(String... words) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Path.of("src/spark/test/jvm.options").toAbsolutePath(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                Path.of(System.getenv("SPARK_HOME"), "jars") + "/*",
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "local[2]",
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.log.level=ERROR",
                JAR.toString()));
        command.addAll(List.of(words));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().put("FSGD_API_KEY", KEY);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
