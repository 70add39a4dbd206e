package io.fsgd.spark;

import io.fsgd.table.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The job's command line, checked. */
final class Arguments {
    static final String USAGE = """
            spark-submit fsgd-spark.jar --definition FILE (--input PATH | --table NAME) [--output FILE] [--service URL]

              --definition FILE   The model's definition, as JSON
              --input PATH        A Parquet file, or a folder of them
              --table NAME        A table or view of the catalog
              --output FILE       Where the export is written
              --service URL       The service to which it is posted, with the key in FSGD_API_KEY
              --replace           Replaces the file and the service's model, if they exist
              --sampleRows N      How many rows the driver learns by itself
              --onError skip      Leaves out rows that cannot be read
              --decimal, --dateOrder, --yearsFrom, --epoch   As in the service's API""";

    private static final String REPLACE = "replace";
    private static final List<String> OWN = List.of("definition", "input", "table", "output", "service", "sampleRows");

    private final Map<String, String> given = new HashMap<>();

    Arguments(String... words) {
        List<String> known = new ArrayList<>(OWN);
        known.addAll(ReadSettings.NAMES);
        known.add(REPLACE);
        for (Iterator<String> rest = List.of(words).iterator(); rest.hasNext(); ) {
            String word = rest.next();
            String[] parts = word.replaceFirst("^--", "").split("=", 2);
            String name = parts[0];
            if (!word.startsWith("--") || !known.contains(name)) {
                throw new Refusal(
                        "There is no option " + Text.quote(word) + "." + Text.suggestion(name, known) + "\n\n" + USAGE);
            }
            String value = parts.length == 2 ? parts[1] : name.equals(REPLACE) ? "true" : next(rest, name);
            if (given.put(name, value) != null) {
                throw new Refusal("--" + name + " is given twice.");
            }
        }
        if (get("definition") == null) {
            throw new Refusal("--definition is missing.\n\n" + USAGE);
        } else if ((get("input") == null) == (get("table") == null)) {
            throw new Refusal("Give the rows with one of --input and --table.");
        } else if (get("output") == null && get("service") == null) {
            throw new Refusal("Say where the model goes with --output, --service or both.");
        } else if (!given.getOrDefault(REPLACE, "true").matches("true|false")) {
            throw new Refusal("--replace takes no value.");
        }
    }

    private static String next(Iterator<String> rest, String name) {
        String value = rest.hasNext() ? rest.next() : "";
        if (value.isEmpty() || value.startsWith("--")) {
            throw new Refusal("--" + name + " needs a value.");
        }
        return value;
    }

    @Nullable
    String get(String name) {
        return given.get(name);
    }

    boolean replace() {
        return "true".equals(get(REPLACE));
    }

    @Nullable
    Integer sampleRows() {
        String rows = get("sampleRows");
        if (rows != null && !rows.matches("\\d{1,9}")) {
            throw new Refusal("--sampleRows is " + Text.quote(rows) + "; give a whole number, such as 200000.");
        }
        return rows == null ? null : Integer.valueOf(rows);
    }

    ReadSettings reading() {
        Map<String, String> reading = new HashMap<>(given);
        reading.keySet().retainAll(ReadSettings.NAMES);
        return new ReadSettings(reading);
    }
}
