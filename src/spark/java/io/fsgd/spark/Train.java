package io.fsgd.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.model.definition.Blueprint;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The job for {@code spark-submit}: from a definition and a table to an export, in a file or in a service. */
public final class Train {
    private static final int REFUSED = 2;
    private static final String HIVE_CLASS = "/org/apache/hadoop/hive/conf/HiveConf.class";

    private Train() {}

    public static void main(String[] words) {
        if (words.length == 0 || List.of(words).contains("--help")) {
            System.out.println(Arguments.USAGE);
            System.exit(words.length == 0 ? REFUSED : 0);
        }
        try {
            Arguments arguments = new Arguments(words);
            SparkSession spark = session(arguments);
            try {
                run(spark, arguments, System.out::println);
            } finally {
                spark.stop();
            }
        } catch (Refusal e) {
            System.err.println(e.getMessage());
            System.exit(REFUSED);
        }
    }

    /** A job sees no table of Hive's metastore unless it asks to, so this asks wherever spark-shell would. */
    private static SparkSession session(Arguments arguments) {
        boolean hive = arguments.get("table") != null
                && !new SparkConf().contains("spark.sql.catalogImplementation")
                && SparkSession.class.getResource(HIVE_CLASS) != null;
        return (hive ? SparkSession.builder().enableHiveSupport() : SparkSession.builder()).getOrCreate();
    }

    static Trained run(SparkSession spark, Arguments arguments, Consumer<String> report) {
        return Refusal.unwrapping(() -> {
            try {
                return train(spark, arguments, report);
            } catch (IOException e) {
                throw new Refusal("A file cannot be read or written: " + e.getMessage());
            }
        });
    }

    private static Trained train(SparkSession spark, Arguments arguments, Consumer<String> report) throws IOException {
        Files files = new Files(spark.sparkContext().hadoopConfiguration());
        String definition = Objects.requireNonNull(arguments.get("definition"));
        if (!files.exists(definition) || files.isFolder(definition)) {
            throw new Refusal("There is no file " + definition + " for --definition.");
        }
        Blueprint blueprint = Definitions.ofNew(new String(files.read(definition), UTF_8));

        String output = arguments.get("output");
        if (output != null) {
            checkOutput(files, output, arguments.replace());
        }
        String address = arguments.get("service");
        Service service =
                address == null ? null : new Service(address, blueprint.name(), System.getenv("FSGD_API_KEY"));
        if (service != null) {
            service.check(arguments.replace());
        }

        Trained trained = new Trainer(arguments.reading(), arguments.sampleRows(), report)
                .train(blueprint, rows(spark, arguments));
        byte[] export = trained.export();
        if (output != null) {
            files.write(output, export);
            report.accept("Wrote the export to " + output + ".");
        }
        if (service != null) {
            service.post(export, arguments.replace());
            report.accept("Posted the model '" + blueprint.name() + "' to " + address + ".");
        }
        return trained;
    }

    /** Finds out before the training what would otherwise go wrong only after it. */
    private static void checkOutput(Files files, String output, boolean replace) {
        try {
            if (files.isFolder(output)) {
                throw new Refusal("--output names the folder " + output + "; give the name of a file.");
            } else if (files.exists(output) && !replace) {
                throw new Refusal("The file " + output + " exists already. Add --replace, or choose another name.");
            }
            files.checkWritable(output);
        } catch (IOException e) {
            throw new Refusal("The file " + output + " for --output cannot be written: " + e.getMessage());
        }
    }

    private static Dataset<Row> rows(SparkSession spark, Arguments arguments) {
        String table = arguments.get("table");
        try {
            return table != null ? spark.table(table) : spark.read().parquet(arguments.get("input"));
        } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            if (e instanceof AnalysisException refusal) {
                throw new Refusal("Spark cannot open the rows. " + refusal.getSimpleMessage());
            } else if (table == null && String.valueOf(e.getMessage()).contains("CANNOT_READ_FILE_FOOTER")) {
                throw new Refusal("--input holds a file that is not Parquet, or is damaged. "
                        + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
            }
            throw e;
        }
    }
}
