package io.fsgd.model.sql;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.fitted.Support;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.model.sql.SqlCase.Column;
import io.fsgd.table.Batch;
import io.fsgd.table.Schema;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** The cases on which every export is tried: PostgreSQL, DuckDB and ONNX by the tests, and Spark by its benchmark. */
public final class SqlCases {
    private static final int ROWS = 400;
    private static final String DOUBLE = "double precision";

    /** Texts that would end a literal or a name, or that an engine or a driver might fill in. */
    private static final List<String> AWKWARD = List.of(
            "it's",
            "\"; DROP TABLE t; --",
            "'); --",
            "back\\slash\\",
            "\\'",
            "`tick`",
            "%s %1$s",
            "? :name $1 $$",
            "{fn now()}",
            "a,b;c~d",
            "[1]",
            "NULL",
            "/* note",
            "two\nlines",
            "tab\tbed",
            "no\u00a0break",
            "é",
            "Ａ",
            "😀",
            "日本語",
            "select",
            "Select");

    private final Random random = new Random(1);
    private final List<String> awkward;

    private SqlCases(List<String> awkward) {
        this.awkward = awkward;
    }

    public static List<SqlCase> all() throws IOException {
        return all(new SqlCases(AWKWARD));
    }

    /** The same cases for a driver that garbles the characters that take two of Java's. */
    public static List<SqlCase> allWithoutEmoji() throws IOException {
        return all(
                new SqlCases(AWKWARD.stream().filter(text -> !text.equals("😀")).toList()));
    }

    private static List<SqlCase> all(SqlCases cases) throws IOException {
        List<SqlCase> all = new ArrayList<>(List.of(
                cases.curves(),
                cases.levels(),
                cases.times(),
                cases.isoTexts(),
                cases.awkwardNames(),
                cases.largest(),
                cases.wide(60)));
        for (String loss : List.of("logistic", "poisson", "tweedie")) {
            all.add(cases.link(loss));
        }
        all.add(cases.ties());
        all.add(cases.classes(List.of("only")));
        all.add(cases.classes(AWKWARD.subList(0, 5)));
        all.add(cases.paper("{'type': 'fsgd'}"));
        all.add(cases.paper("{'type': 'lepski', 'basis': 'haar'}"));
        all.add(cases.paper("{'type': 'sieve', 'basis': 'cosine'}"));
        all.add(cases.nearlyNeutralConstants());
        all.add(cases.shaped());
        all.add(cases.forecast("squared"));
        all.add(cases.forecast("logistic"));
        return all;
    }

    /** Sizes at which an engine takes too long for every build: 850 features, and 100 classes. */
    public static List<SqlCase> slow() {
        SqlCases cases = new SqlCases(AWKWARD);
        return List.of(cases.wide(850), cases.classes(numbered("class", 100)));
    }

    private SqlCase curves() {
        int[] sizes = {0, 1, 2, 7, 8, 9, 63, 64, 65};
        Blueprint model = model("'missingValues': ['-999', 'n/k'], 'features': [{'name': 'whole'}, {'name': 'written'},"
                + " {'name': 'straight', 'extrapolate': 'linear'}, {'name': 'hour', 'type': 'cyclic', 'period': 24},"
                + " {'name': 'angle', 'type': 'cyclic', 'period': 6.283185307179586}"
                + IntStream.of(sizes).mapToObj(n -> ", {'name': 'x" + n + "'}").collect(Collectors.joining())
                + "]");
        RandomTables tables = new RandomTables(model.spec());
        List<Column> columns = new ArrayList<>(List.of(
                column("whole", "integer", () -> pick("-999", "-4", "-1", "0", "2")),
                column("written", "text", () -> pick(" N/K ", "-999.0", "0.25", "-1.5e0", "NaN")),
                numbers("straight"),
                column("hour", DOUBLE, () -> pick("-1E-20", "24", "0", "-48", "" + 200 * random.nextGaussian())),
                column("angle", DOUBLE, () -> "" + random.nextGaussian() * Math.pow(10, random.nextInt(10)))));
        for (int n : sizes) {
            tables.knots("x" + n, n);
            columns.add(column(
                    "x" + n,
                    DOUBLE,
                    () -> random.nextInt(8) == 0 ? pick("NaN", "1E300", "-1E300", "4.9E-324", "-0.0") : number()));
        }
        tables.pair("x0", "x9", 4)
                .pair("x1", "x2", 4)
                .pair("hour", "straight", 6)
                .pair("x65", "angle", 9);
        return new SqlCase("curves", model, tables.predictor(List.of()), columns);
    }

    private SqlCase levels() {
        List<String> codes = List.of("0", "1", "01", "2.5", "-3", "100", "10000000", "12E3", "12345678901234567891");
        List<String> texts =
                Stream.concat(awkward.stream(), Stream.of("${env:HOME}")).toList();
        Blueprint model =
                model("'features': [{'name': 'marked', 'type': 'categorical', 'missingValues': ['-9', 'None']}"
                        + Stream.of("few", "many", "none", "flag", "spelt", "code", "real")
                                .map(name -> ", {'name': '" + name + "', 'type': 'categorical'}")
                                .collect(Collectors.joining())
                        + "]");
        RandomTables tables = new RandomTables(model.spec())
                .levels("marked", List.of("a", "b"))
                .levels("few", texts.subList(0, 12))
                .levels("many", texts)
                .levels("flag", List.of("true", "false"))
                .levels("spelt", List.of("true", "false", "é", "a b"))
                .levels("code", codes)
                .levels("real", codes)
                .pair("few", "many", 5)
                .pair("none", "flag", 3);
        String[] textsAndOthers = Stream.concat(texts.stream(), Stream.of("", " ", "!", "zzz", "😁", " é\t", "e\u0301"))
                .toArray(String[]::new);
        return new SqlCase(
                "levels",
                model,
                tables.predictor(List.of()),
                List.of(
                        column("marked", "text", () -> pick("a", "b", "c", "-9", "-9.00", "NONE", " none")),
                        column("few", "text", () -> pick(textsAndOthers)),
                        column("many", "text", () -> pick(textsAndOthers)),
                        column("none", "text", () -> "a"),
                        column("flag", "boolean", () -> pick("true", "false")),
                        column("spelt", "text", () -> pick("TRUE", "False", "\u00a0a b\u200b", "A B", "e\u0301")),
                        column(
                                "code",
                                "text",
                                () -> pick(
                                        "-0",
                                        "-0.0",
                                        "1.0",
                                        "01",
                                        "2.50",
                                        "-3",
                                        "100",
                                        "100.00",
                                        "1e+2",
                                        "1.0E7",
                                        "12E3",
                                        "12345678901234567891",
                                        "12345678901234567892")),
                        column("real", DOUBLE, () -> pick("0", "1", "2.5", "-3", "100", "10000000", "7"))));
    }

    /** Many values lie on a break, or on the last number before one. */
    private SqlCase shaped() throws IOException {
        Blueprint model = model(
                "'interactions': [['banded', 'line']], 'features': [{'name': 'banded', 'breaks': [-0.7, 0, 0.1, 1]}, {'name': 'line', 'shape': 'linear'}, {'name': 'set', 'fixed': {'x': [-1, 2], 'y': [3, 4]}}, {'name': 'area', 'type': 'categorical', 'fixed': {'x': [1.0, 'unseen'], 'y': [1, 2]}}]");
        List<Column> columns = List.of(
                column(
                        "banded",
                        DOUBLE,
                        () -> pick(
                                "-0.7",
                                "0",
                                "-0.0",
                                "-1E-30",
                                "0.1",
                                "" + Math.nextDown(0.1),
                                "1",
                                "" + Math.nextDown(1.0),
                                number(),
                                number())),
                numbers("line"),
                numbers("set"));
        List<Column> learned = new ArrayList<>(columns);
        learned.add(column("area", "text", () -> pick("1", "other")));
        learned.add(new Column(
                "y",
                DOUBLE,
                columns.get(0).values().stream()
                        .map(cell -> cell == null ? "0" : "" + 10 * cell.length())
                        .toList()));
        Learner learner = model.method().create(model.spec());
        try (Batch batch = SqlCase.read(model, learned, Schema.Purpose.OBSERVATIONS)) {
            learner.learn(batch, Order.DEFAULT);
        }
        List<Column> asked = new ArrayList<>(columns);
        asked.add(column("area", "text", () -> pick("1", "other", "unseen", "new")));
        return new SqlCase("shaped", model, learner.predictor(), asked);
    }

    /** A learned model with a time, asked about times before, inside and long after the period that it learned. */
    private SqlCase forecast(String loss) throws IOException {
        Blueprint model = model(
                "'loss': '" + loss
                        + "', 'time': 'at', 'holidays': 'US', 'offset': 'shift', 'interactions': [['at.trend', 'x'], ['at.holiday', 'x']], 'features': [{'name': 'at', 'type': 'timestamp'}, {'name': 'x'}]");
        LocalDateTime first = LocalDateTime.of(2020, 1, 1, 0, 0);
        List<List<String>> cells =
                Stream.<List<String>>generate(ArrayList::new).limit(3).toList();
        double level = 0;
        for (int row = 0; row < 3000; row++) {
            LocalDateTime time = first.plusHours(8L * row);
            double x = random.nextGaussian();
            level = 0.98 * level + random.nextGaussian() / 3;
            double y = level
                    + x
                    + (time.getDayOfMonth() == 4 && time.getMonthValue() == 7 ? 9 : 0)
                    + (row % 21 == 0 ? row / 1000.0 : 0)
                    + random.nextGaussian();
            cells.get(0).add(time + ":00");
            cells.get(1).add("" + x);
            cells.get(2).add(loss.equals("logistic") ? (y > 0 ? "1" : "0") : "" + y);
        }
        Learner learner = model.method().create(model.spec());
        List<Column> learned = List.of(
                new Column("at", "text", cells.get(0)),
                new Column("x", DOUBLE, cells.get(1)),
                new Column("shift", DOUBLE, Collections.nCopies(3000, "0")),
                new Column("y", DOUBLE, cells.get(2)));
        try (Batch batch = SqlCase.read(model, learned, Schema.Purpose.OBSERVATIONS)) {
            learner.learn(batch, Order.DEFAULT);
        }
        return new SqlCase(
                "forecast_" + loss,
                model,
                learner.predictor(),
                List.of(
                        column(
                                "at",
                                "timestamp",
                                () -> pick(
                                        first.plusHours(random.nextInt(-2000, 40_000)) + ":00",
                                        first.plusHours(random.nextInt(23_980, 24_200)) + ":00",
                                        random.nextInt(1950, 2500) + "-07-04T12:00:00")),
                        numbers("x"),
                        numbers("shift")));
    }

    /** Each form of ISO 8601 with each kind of offset, for a feature with a zone and for one without. */
    private SqlCase isoTexts() {
        Blueprint model = model("'features': [{'name': 'plain', 'type': 'timestamp'},"
                + " {'name': 'zoned', 'type': 'timestamp', 'zone': 'America/New_York'}]");
        List<String> texts = new ArrayList<>(List.of(
                "20240601", "2024-06-01", "2024-06", " 2024-06-01t10:15z ", "2024-06-01T10:15+02:00[Europe/Paris]"));
        for (String time : List.of(
                "20240601T10",
                "20240601T1015",
                "20240601T101500",
                "20240601T101530.5",
                "2024-06-01T10",
                "2024-06-01T10:15",
                "2024-06-01 10:15",
                "2024-06-01T10:15:30",
                "2024-06-01T10:15:30,25")) {
            for (String offset : List.of("", "Z", "+02", "-0330", "+05:30", " +02:00", " UTC")) {
                texts.add(time + offset);
            }
        }
        return new SqlCase(
                "isoTexts",
                model,
                new RandomTables(model.spec()).predictor(List.of()),
                List.of(new SqlCase.Column("plain", "text", texts), new SqlCase.Column("zoned", "text", texts)));
    }

    private SqlCase times() {
        Blueprint model = model("'features': [{'name': 'at', 'type': 'timestamp', 'extrapolate': 'linear'},"
                + " {'name': 'day', 'type': 'timestamp'}, {'name': 'written', 'type': 'timestamp', 'missingValues': ['never']},"
                + " {'name': 'instant', 'type': 'timestamp', 'zone': 'Europe/Paris'},"
                + " {'name': 'mixed', 'type': 'timestamp', 'zone': 'America/New_York'},"
                + " {'name': 'fixed', 'type': 'timestamp', 'zone': 'UTC+02:00'}]");
        RandomTables tables = new RandomTables(model.spec())
                .pair("at.timeOfDay", "at.dayOfWeek", 7)
                .pair("day.dayOfMonth", "day.dayOfYear", 9);
        return new SqlCase(
                "times",
                model,
                tables.predictor(List.of()),
                List.of(
                        column(
                                "at",
                                "timestamp",
                                () -> pick(time(), time() + ".25", "1969-12-28T23:59:59", "2024-12-31T12:00:00")),
                        column(
                                "day",
                                "date",
                                () -> pick(time().substring(0, 10), "2024-02-28", "2024-02-29", "2023-02-28")),
                        column(
                                "written",
                                "text",
                                () -> pick(time(), time() + "+11:00", time() + "Z", "2024-03-01", "Never")),
                        column(
                                "instant",
                                "timestamptz",
                                () -> pick(time() + "Z", time() + "-07:00", "2023-10-29T01:30:00Z")),
                        column("mixed", "text", () -> pick(time(), time() + "+05:30", "2024-03-01")),
                        column("fixed", "timestamptz", () -> time() + "Z")));
    }

    private SqlCase awkwardNames() {
        List<String> names = awkward.subList(0, awkward.size() - 1);
        Blueprint model = blueprint(Map.of(
                "name",
                "m",
                "target",
                "y",
                "features",
                names.stream().map(name -> Map.of("name", name)).toList()));
        return new SqlCase(
                "names",
                model,
                new RandomTables(model.spec()).predictor(List.of()),
                names.stream().map(this::numbers).toList());
    }

    /** The most knots, levels and nodes that a model can have. */
    private SqlCase largest() {
        Blueprint model = model("'features': [{'name': 'a'}, {'name': 'b'}, {'name': 'user', 'type': 'categorical'}]");
        RandomTables tables = new RandomTables(model.spec())
                .knots("a", 1000)
                .knots("b", 1000)
                .levels("user", numbered("user-", 100_000))
                .pair("a", "b", 300)
                .pair("a", "user", 300);
        return new SqlCase(
                "largest",
                model,
                tables.predictor(List.of()),
                List.of(
                        numbers("a"),
                        numbers("b"),
                        column(
                                "user",
                                "text",
                                () -> pick(
                                        "user-0",
                                        "user-99999",
                                        "user-" + random.nextInt(110_000),
                                        "user-" + random.nextInt(110_000)))));
    }

    private SqlCase wide(int features) {
        List<String> names = numbered("x", features);
        Blueprint model = model(names.stream()
                .map(name -> "{'name': '" + name + "'}")
                .collect(Collectors.joining(", ", "'features': [", "]")));
        return new SqlCase(
                features + " features",
                model,
                new RandomTables(model.spec()).predictor(List.of()),
                names.stream().map(this::numbers).toList());
    }

    private SqlCase link(String loss) {
        Blueprint model = model("'loss': '" + loss + "', 'offset': 'exposure', 'features': [{'name': 'x'}]");
        return new SqlCase(
                loss,
                model,
                new RandomTables(model.spec()).predictor(List.of()),
                List.of(numbers("x"), column("exposure", DOUBLE, () -> pick(number(), number(), "900", "-900"))));
    }

    private SqlCase ties() {
        Blueprint model = model(
                "'loss': 'poisson', 'offset': 'exposure', 'features': [{'name': 'a'}, {'name': 'b'}, {'name': 'c'}]");
        List<Support.Tie> ties = List.of(
                new Support.Tie(
                        0.1, List.of(new Support.Part(0, -2, 2, false, 0.7), new Support.Part(1, 0.1, 3, true, -0.4))),
                new Support.Tie(
                        -0.2,
                        List.of(new Support.Part(2, -1, 5, false, 0.3), new Support.Part(0, -2, 2, false, -0.5))));
        return new SqlCase(
                "ties",
                model,
                new RandomTables(model.spec())
                        .support(new Support(ties, -0.2, 0.3, 1))
                        .predictor(List.of()),
                List.of(numbers("a"), numbers("b"), numbers("c"), numbers("exposure")));
    }

    private SqlCase classes(List<String> classes) {
        Blueprint model = model("'loss': 'multinomial', 'features': [{'name': 'x', 'extrapolate': 'linear'},"
                + " {'name': 'kind', 'type': 'categorical'}]");
        RandomTables tables = new RandomTables(model.spec())
                .levels("kind", List.of("a", "b", "c"))
                .pair("x", "kind", 4);
        return new SqlCase(
                classes.size() + " classes",
                model,
                tables.predictor(classes),
                List.of(
                        column("x", DOUBLE, () -> pick(number(), number(), number(), "1E6")),
                        column("kind", "text", () -> pick("a", "b", "c", "d"))));
    }

    /** One of the paper's learners, after it has learned other rows than those that it is asked about. */
    private SqlCase paper(String learner) throws IOException {
        Blueprint model = model("'learner': " + learner.replace("}", ", 'scaling': 'auto'}")
                + ", 'features': [{'name': 'x'}, {'name': 'kind', 'type': 'categorical'},"
                + " {'name': 'hour', 'type': 'cyclic', 'period': 24}, {'name': 'at', 'type': 'timestamp'}]");
        Supplier<List<Column>> rows = () -> List.of(
                numbers("x"),
                column("kind", "text", () -> "k" + random.nextInt(300)),
                column("hour", DOUBLE, () -> "" + (random.nextInt(96) - 24)),
                column("at", "timestamp", this::time),
                numbers("y"));
        return new SqlCase(learner.replaceAll("\\W+", " ").strip(), model, taught(model, rows.get()), rows.get());
    }

    /** In single precision the width of one range is 1, and the start of the other is 0. An engine must not think so. */
    private SqlCase nearlyNeutralConstants() throws IOException {
        Blueprint model = model("'learner': {'type': 'fsgd'}, 'features': [{'name': 'x', 'min': 0, 'max': 1.00000005},"
                + " {'name': 'tiny', 'min': 1e-50, 'max': 3e-50}]");
        List<Column> rows =
                List.of(numbers("x"), column("tiny", DOUBLE, () -> "" + 4e-50 * random.nextDouble()), numbers("y"));
        return new SqlCase("nearly neutral constants", model, taught(model, rows), rows);
    }

    private static Predictor taught(Blueprint model, List<Column> rows) throws IOException {
        Learner learner = model.method().create(model.spec());
        try (Batch batch = SqlCase.read(model, rows, Schema.Purpose.OBSERVATIONS)) {
            learner.learn(batch, Order.GIVEN);
        }
        return learner.predictor();
    }

    private static Blueprint model(String fields) {
        String json = ("{'name': 'm', 'target': 'y', " + fields + "}").replace('\'', '"');
        return blueprint(JsonMapper.shared().readTree(json));
    }

    static Blueprint blueprint(Object definition) {
        return Blueprint.of(JsonMapper.shared().convertValue(definition, Definition.class));
    }

    private static List<String> numbered(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
    }

    /** One value in ten is missing. */
    private Column column(String name, String type, Supplier<String> value) {
        return new Column(
                name,
                type,
                Stream.generate(() -> random.nextInt(10) == 0 ? null : value.get())
                        .limit(ROWS)
                        .toList());
    }

    private Column numbers(String name) {
        return column(name, DOUBLE, this::number);
    }

    /** Half are round, as the knots are, and some lie beyond the knots. */
    private String number() {
        double x = RandomTables.REACH * 0.6 * random.nextGaussian();
        return String.valueOf(random.nextBoolean() ? x : Math.round(1000 * x) / 1000.0);
    }

    private String time() {
        long second = RandomTables.FIRST_SECOND + (long) (RandomTables.SECONDS * (1.2 * random.nextDouble() - 0.1));
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC));
    }

    private String pick(String... values) {
        return values[random.nextInt(values.length)];
    }
}
