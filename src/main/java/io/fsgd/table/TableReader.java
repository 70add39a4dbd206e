package io.fsgd.table;

import io.fsgd.learn.FeatureType;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.convert.QueryRow;
import io.fsgd.table.format.Input;
import io.fsgd.table.format.Received;
import io.fsgd.table.layout.ColumnNames;
import io.fsgd.table.layout.DataLines;
import io.fsgd.table.layout.Headings;
import io.fsgd.table.layout.Wanted;
import io.fsgd.table.survey.Inference;
import io.fsgd.table.survey.Sentinels;
import io.fsgd.table.survey.Survey;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads CSV, JSON, NDJSON, .xlsx and Parquet bodies, plain, gzipped or zipped. Thread-safe.
 *
 * <p>A fault in the body is a {@link TableException}. An {@link IOException} comes from the body's stream, and an
 * {@link java.io.UncheckedIOException} from a temporary file.
 */
public final class TableReader {
    private final Limits limits;

    public TableReader(Limits limits) {
        this.limits = limits;
    }

    /** Reads the stream to its end, leaves it open, and checks every row. */
    public Batch read(Upload upload, Schema schema, ReadOptions options) throws IOException {
        try (Received received = receive(upload)) {
            return read(received, schema, options);
        }
    }

    /** Reads the stream to its end and leaves it open, so that its rows can then be read by one schema or several. */
    public Received receive(Upload upload) throws IOException {
        return Received.from(upload, limits.bodyBytes());
    }

    /** Checks every row of an upload that has arrived. */
    public Batch read(Received upload, Schema schema, ReadOptions options) {
        if (options.skip && schema.purpose() == Purpose.PREDICTIONS) {
            ReadOptions.refuse(true, "onError", "predictions, which answer every row in order");
        }
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(limits, options, warnings)) {
            if ("comma".equals(schema.conventions().decimal())) {
                input.expectDecimalComma();
            }
            Table table = input.open(
                    upload, new Wanted(schema.names(), schema, schema.infers() || schema.keepsEveryColumn()));
            try {
                return new BatchReader(table, schema, options, input, warnings).read();
            } catch (Table.HasShortRows e) {
                int target = column(table, schema.purpose() == Purpose.PREDICTIONS ? null : schema.target());
                Table decided = DataLines.shortRows(table, target, warnings);
                return new BatchReader(decided, schema, options, input, warnings).read();
            }
        }
    }

    /** Checks every row of a table of typed columns, which another program has read. */
    public Batch read(Table table, Schema schema, ReadOptions options) {
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(limits, options, warnings)) {
            return new BatchReader(table, schema, options, input, warnings).read();
        }
    }

    private static int column(Table table, @Nullable String name) {
        return name == null
                ? -1
                : table.names().stream().map(Text::fold).toList().indexOf(Text.fold(name));
    }

    /** Describes the columns of a body without a model. */
    public Preview preview(Upload upload, ReadOptions options) throws IOException {
        return preview(upload, options, null);
    }

    /**
     * Describes the columns of a body as a new model would find them.
     *
     * @param target the model's target, which tells the header, the sheet or the rows of JSON from others; or null
     */
    public Preview preview(Upload upload, ReadOptions options, @Nullable String target) throws IOException {
        try (Received received = receive(upload)) {
            return preview(received, options, target);
        }
    }

    /** The same for an upload that has arrived. */
    public Preview preview(Received upload, ReadOptions options, @Nullable String target) {
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(limits, options, warnings)) {
            Table table = input.open(upload, target == null ? List.of() : List.of(target));
            warnings.addAll(Text.few(input.unusable().values().stream()
                    .map(TableException::getMessage)
                    .toList()));
            try {
                return preview(table, input, options, warnings);
            } catch (Table.HasShortRows e) {
                return preview(DataLines.shortRows(table, column(table, target), warnings), input, options, warnings);
            }
        }
    }

    private static Preview preview(Table table, Input input, ReadOptions options, List<String> warnings) {
        Survey survey = Survey.of(table, Field.ABSENT);
        List<Preview.Column> columns = new ArrayList<>();
        List<Integer> numeric = new ArrayList<>();
        for (int column = 0; column < table.names().size(); column++) {
            if (!table.names().get(column).isEmpty()) {
                Inference inference = input.overrule(table.names().get(column), survey.infer(column, options.epoch));
                columns.add(survey.describe(column, inference));
                if (inference.type() == FeatureType.NUMERIC) {
                    numeric.add(column);
                }
            }
        }
        if (survey.passedOver() > 0) {
            warnings.add("Not counted: " + Text.count(survey.passedOver(), "row")
                    + " with more or fewer cells than the header.");
        }
        Set<String> repeated = ColumnNames.repeated(table.names());
        if (!repeated.isEmpty()) {
            warnings.add("A model cannot use a name that several columns have: " + Text.list(repeated) + ".");
        }
        Headings.Heading heading = Headings.find(table);
        if (heading != null) {
            warnings.add(Headings.describe(heading));
        }
        warnings.addAll(Sentinels.warnings(table, numeric, survey.rows()));
        return new Preview(survey.rows(), columns, warnings);
    }

    /**
     * One row to predict, from the parameters of a URL. It lies on the heap and need not be closed.
     *
     * @param options the other parameters that the caller accepts; any name beyond those and the features is refused
     */
    public static Batch row(Schema schema, Map<String, String[]> query, Set<String> options) {
        try {
            return QueryRow.read(schema, query, options);
        } catch (TableException e) {
            throw e.with(Advice.onType(schema, e));
        }
    }
}
