package io.fsgd.bench.operations;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.model.sql.SqlCase;
import io.fsgd.model.sql.SqlCases;
import io.fsgd.table.Batch;
import io.fsgd.table.Limits;
import io.fsgd.table.ReadOptions;
import io.fsgd.table.Schema;
import io.fsgd.table.TableReader;
import io.fsgd.table.Upload;
import io.fsgd.testing.Scratch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * Runs the SQL export on real Spark, in local mode: first every case of the tests and two larger ones, and then a
 * learned model on 10 million generated rows. It prints the largest difference from the service's answers, and the time.
 *
 * <p>The first argument is another number of rows. Any others go to Maven, which fetches Spark: give
 * {@code -Dspark.artifact=spark-sql_2.12 -Dspark.version=3.5.10} for Spark 3.
 */
public final class SparkScoring {
    private static final Path SPARK = Path.of("src", "bench", "spark");
    private static final int TRAINING_ROWS = 300_000;

    private static final String DEFINITION = """
            {"name": "demand", "target": "y", "loss": "poisson", "offset": "exposure",
             "features": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}, {"name": "e"}, {"name": "f"},
                          {"name": "g", "extrapolate": "linear"}, {"name": "kind", "type": "categorical"},
                          {"name": "shop", "type": "categorical"}, {"name": "time", "type": "timestamp"}],
             "interactions": [["a", "b"], ["c", "kind"]]}""";

    private static final String GENERATED_ROWS = """
            SELECT *, floor(exp(exposure + sin(6 * a) * b + c * length(kind) / 4 + coalesce(d, 0.5) + sqrt(e) / 9 - f * f
                    + g / 3 + hash(shop) %% 100 / 200 + sin(hour("time") / 3.8) / 2) + random()) AS y
            FROM (SELECT round(random(), 4) AS a, round(random(), 4) AS b, round(random(), 4) AS c,
                    CASE WHEN random() < 0.9 THEN round(random(), 4) END AS d, round(exp(5 * random()), 2) AS e,
                    round(random() - random(), 4) AS f, round(random() + random(), 4) AS g,
                    repeat('k', CAST(1 + 3 * random() AS INTEGER)) AS kind,
                    'shop-' || CAST(5000 * random() * random() AS INTEGER) AS shop,
                    TIMESTAMP '2023-01-01' + INTERVAL 1 SECOND * CAST(63e6 * random() AS INTEGER) AS "time",
                    round(-random(), 3) AS exposure
                  FROM range(%d))""";

    private SparkScoring() {}

    public static void main(String[] args) throws Exception {
        int rows = args.length > 0 ? Integer.parseInt(args[0]) : 10_000_000;
        Path work = Scratch.directory();
        List<String> folders = new ArrayList<>();
        for (SqlCase example :
                Stream.concat(SqlCases.all().stream(), SqlCases.slow().stream()).toList()) {
            folders.add(prepare(example, work).toString());
        }
        if (rows > 0) {
            folders.add(prepareLearned(rows, work).toString());
        }

        Path classPath = work.resolve("spark.classpath");
        List<String> maven = new ArrayList<>(
                List.of("./mvnw", "-q", "-f", SPARK.resolve("pom.xml").toString()));
        maven.addAll(List.of("dependency:build-classpath", "-Dmdep.outputFile=" + classPath));
        Stream.of(args).skip(1).forEach(maven::add);
        run(maven);

        List<String> spark = new ArrayList<>();
        spark.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Stream.of("java.lang", "java.lang.invoke", "java.nio", "java.util", "sun.nio.ch", "sun.util.calendar")
                .forEach(name -> spark.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
        spark.addAll(List.of(
                "-Xmx4g",
                "-cp",
                Files.readString(classPath),
                SPARK.resolve("Score.java").toString()));
        spark.addAll(folders);
        run(spark);
        FileSystemUtils.deleteRecursively(work);
    }

    private static Path prepare(SqlCase example, Path work) throws IOException, SQLException {
        try (DuckDBConnection database = open()) {
            example.load(database, "t");
            try (DuckDBAppender answers = database.createAppender("answers")) {
                for (SqlCase.Answer answer : example.answers()) {
                    answers.beginRow()
                            .append(answer.prediction())
                            .append(answer.label())
                            .endRow();
                }
            }
            return save(example, database, work);
        }
    }

    private static Path prepareLearned(int rows, Path work) throws IOException, SQLException {
        Blueprint model = Blueprint.of(JsonMapper.shared().readValue(DEFINITION, Definition.class));
        Learner learner = model.method().create(model.spec());
        try (DuckDBConnection database = open()) {
            execute(database, "SET threads = 1; SELECT setseed(0.5)");
            try (Batch batch =
                    generate(database, TRAINING_ROWS, model.schema(Schema.Purpose.OBSERVATIONS, null), work)) {
                learner.learn(batch, Order.DEFAULT);
            }
            Predictor predictor = learner.predictor();
            try (Batch batch = generate(database, rows, model.schema(Schema.Purpose.PREDICTIONS, null), work);
                    DuckDBAppender answers = database.createAppender("answers")) {
                Predictor.Cursor cursor = predictor.open(batch, null);
                for (int row = 0; row < rows; row++) {
                    answers.beginRow()
                            .append(cursor.predict(row).value)
                            .appendNull()
                            .endRow();
                }
            }
            return save(new SqlCase("learned", model, predictor, List.of()), database, work);
        }
    }

    /** Fills the table {@code t}, and reads its rows as the service would read them from a file. */
    private static Batch generate(Connection database, int rows, Schema schema, Path work)
            throws IOException, SQLException {
        Path csv = work.resolve("rows.csv");
        execute(database, "CREATE OR REPLACE TABLE t AS " + GENERATED_ROWS.formatted(rows));
        execute(database, "COPY t TO '" + csv + "'");
        try (InputStream file = Files.newInputStream(csv)) {
            return new TableReader(Limits.DEFAULT)
                    .read(new Upload(file, "text/csv", null), schema, ReadOptions.DEFAULT);
        } finally {
            Files.delete(csv);
        }
    }

    private static Path save(SqlCase example, Connection database, Path work) throws IOException, SQLException {
        Path folder = Files.createDirectory(work.resolve(example.name().replace(' ', '-')));
        Files.writeString(folder.resolve("query.sql"), example.query("spark", "t"));
        execute(database, "COPY (FROM t POSITIONAL JOIN answers) TO '" + folder.resolve("rows.parquet") + "'");
        return folder;
    }

    private static DuckDBConnection open() throws SQLException {
        DuckDBConnection database = DriverManager.getConnection("jdbc:duckdb:").unwrap(DuckDBConnection.class);
        execute(database, "CREATE TABLE answers (expected DOUBLE, expected_label VARCHAR)");
        return database;
    }

    private static void execute(Connection database, String sql) throws SQLException {
        try (Statement statement = database.createStatement()) {
            statement.execute(sql);
        }
    }

    private static void run(List<String> command) throws IOException, InterruptedException {
        int status = new ProcessBuilder(command).inheritIO().start().waitFor();
        if (status != 0) {
            throw new IllegalStateException(command.get(0) + " ended with status " + status);
        }
    }
}
