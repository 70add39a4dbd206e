package io.fsgd.model.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.model.definition.Blueprint;
import io.fsgd.testing.ExternalPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the exported queries on real engines. The service's own reader and predictor give the expected values. */
class ScoringQueryTest {
    private static ExternalPostgres postgres;
    private static Map<String, Connection> engines;

    @BeforeAll
    static void startTheEngines() throws SQLException {
        postgres = new ExternalPostgres();
        engines = Map.of(
                "postgresql", DriverManager.getConnection(ExternalPostgres.url(postgres.port())),
                "duckdb", DriverManager.getConnection("jdbc:duckdb:"));
        for (Connection engine : engines.values()) {
            // No answer may depend on the session's zone.
            execute(engine, "SET TimeZone = 'Asia/Kolkata'");
            execute(engine, "CREATE SCHEMA \"My.schema\"");
        }
    }

    @AfterAll
    static void stopTheEngines() throws SQLException {
        for (Connection engine : engines.values()) {
            engine.close();
        }
        postgres.close();
    }

    static Stream<Arguments> cases() throws IOException {
        return SqlCases.all().stream()
                .flatMap(example -> Stream.of("postgresql", "duckdb").map(engine -> Arguments.of(engine, example)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theQueryGivesTheTablesColumnsAndTheServicesAnswers(String engine, SqlCase example) throws Exception {
        example.load(engines.get(engine), "\"My.schema\".\"it's \"\"" + example.name() + "\"");
        List<SqlCase.Answer> expected = example.answers();
        List<String> classes = example.predictor().classes();
        List<String> columns = new ArrayList<>(List.of("id"));
        example.columns().forEach(column -> columns.add(column.name()));
        columns.addAll(classes.isEmpty() ? List.of("prediction") : List.of("label", "prediction"));
        classes.forEach(label -> columns.add("probabilities." + label));

        List<Integer> ids = new ArrayList<>();
        try (Statement statement = engines.get(engine).createStatement();
                ResultSet rows =
                        statement.executeQuery(example.query(engine, "\"My.schema\".it's \"" + example.name()))) {
            assertThat(names(rows)).isEqualTo(columns);
            while (rows.next()) {
                int id = rows.getInt("id");
                ids.add(id);
                SqlCase.Answer answer = expected.get(id);
                assertThat((Double) rows.getObject("prediction"))
                        .as(() -> example.columns().stream()
                                .map(column ->
                                        column.name() + "=" + column.values().get(id))
                                .toList()
                                .toString())
                        .isCloseTo(answer.prediction(), within(1e-9 * Math.max(1, Math.abs(answer.prediction()))));
                for (int k = 0; k < classes.size(); k++) {
                    assertThat(rows.getString("label")).isEqualTo(answer.label());
                    assertThat(rows.getDouble("probabilities." + classes.get(k)))
                            .isCloseTo(answer.probabilities().get(k), within(1e-9));
                }
            }
        }
        assertThat(ids).doesNotHaveDuplicates().hasSameSizeAs(expected);
    }

    @Test
    void aColumnsCollationDoesNotJoinLevelsThatTheServiceKeepsApart() throws Exception {
        Blueprint model = SqlCases.blueprint(
                Map.of("name", "m", "target", "y", "features", List.of(Map.of("name", "k", "type", "categorical"))));
        SqlCase example = new SqlCase(
                "collation",
                model,
                new RandomTables(model.spec())
                        .levels("k", List.of("a", "A", "b"))
                        .predictor(List.of()),
                List.of(new SqlCase.Column("k", "text COLLATE NOCASE", List.of("a", "A", "b", "B"))));

        theQueryGivesTheTablesColumnsAndTheServicesAnswers("duckdb", example);
    }

    @ParameterizedTest
    @CsvSource({
        "duckdb, price, Price, cannot tell apart",
        "spark, é, É, cannot tell apart",
        "postgresql, LONG1, LONG2, cannot tell apart",
        "spark, a, ${b}, can be named"
    })
    void namesThatAnEngineWouldMisreadAreRefused(String engine, String first, String second, String reason) {
        List<Map<String, String>> features = Stream.of(first, second)
                .map(name -> Map.of("name", name.replace("LONG", "é".repeat(40))))
                .toList();
        Blueprint model = SqlCases.blueprint(Map.of("name", "m", "target", "y", "features", features));
        SqlCase example = new SqlCase("", model, new RandomTables(model.spec()).predictor(List.of()), List.of());

        assertThatThrownBy(() -> example.query(engine, "t")).hasMessageContaining(reason);
    }

    private static List<String> names(ResultSet rows) throws SQLException {
        List<String> names = new ArrayList<>();
        while (names.size() < rows.getMetaData().getColumnCount()) {
            names.add(rows.getMetaData().getColumnLabel(names.size() + 1));
        }
        return names;
    }

    private static void execute(Connection engine, String sql) throws SQLException {
        try (Statement statement = engine.createStatement()) {
            statement.execute(sql);
        }
    }
}
