package io.fsgd.table;

import io.fsgd.learn.Feature;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.convert.BatchBuilder;
import io.fsgd.table.convert.Binding;
import io.fsgd.table.convert.QueryRow;
import io.fsgd.table.format.Input;
import io.fsgd.table.survey.Inference;
import io.fsgd.table.survey.Survey;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads CSV, JSON, NDJSON and .xlsx bodies, plain or gzipped. Thread-safe.
 *
 * <p>A fault in the body is a {@link TableException}. An {@link IOException} comes from the body's stream, and an
 * {@link java.io.UncheckedIOException} from a temporary file.
 */
public final class TableReader {
    private static final int MOST_NOTES = 20;

    private final Limits limits;

    public TableReader(Limits limits) {
        this.limits = limits;
    }

    /** Reads the stream to its end, leaves it open, and checks every row. */
    public Batch read(Upload upload, Schema schema, ReadOptions options) throws IOException {
        if (options.skip && schema.purpose() == Purpose.PREDICTIONS) {
            ReadOptions.refuse(true, "onError", "predictions, which answer every row in order");
        }
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(limits, options, warnings)) {
            Table table = input.open(upload, schema.names());
            Binding binding = new Binding(table, schema, options);
            if (schema.infers()) {
                return infer(table, schema, binding, options, warnings);
            }
            binding.warn(Set.of(), warnings);
            try {
                return BatchBuilder.read(table, schema, binding.fields(), options, warnings);
            } catch (Field.Unsettled e) {
                List<Field> fields = Survey.of(table, Field.ABSENT).settle(binding.fields());
                return BatchBuilder.read(table, schema, fields, options, warnings);
            }
        }
    }

    /** Describes the columns of a body without a model. */
    public Preview preview(Upload upload, ReadOptions options) throws IOException {
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(limits, options, warnings)) {
            Table table = input.open(upload, List.of());
            Survey survey = Survey.of(table, Field.ABSENT);
            List<Preview.Column> columns = new ArrayList<>();
            for (int column = 0; column < table.names().size(); column++) {
                if (!table.names().get(column).isEmpty()) {
                    columns.add(survey.describe(column));
                }
            }
            if (survey.passedOver() > 0) {
                warnings.add("Not counted: " + Text.count(survey.passedOver(), "row")
                        + " with more or fewer cells than the header.");
            }
            return new Preview(survey.rows(), columns, warnings);
        }
    }

    /**
     * One row to predict, from the parameters of a URL. It lies on the heap and need not be closed.
     *
     * @param options the other parameters that the caller accepts; any name beyond those and the features is refused
     */
    public static Batch row(Schema schema, Map<String, String[]> query, Set<String> options) {
        return QueryRow.read(schema, query, options);
    }

    private static Batch infer(Table table, Schema schema, Binding roles, ReadOptions options, List<String> warnings) {
        Field target = roles.fields().get(0);
        Survey survey = Survey.of(table, target.role.numeric() ? target.column : Field.ABSENT);
        List<Feature> features = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        List<String> explained = new ArrayList<>();
        for (String name : roles.unused()) {
            Inference inference = survey.infer(table.names().indexOf(name));
            if (inference.type() != null) {
                features.add(Feature.of(name, inference.type()));
            }
            if (inference.note() != null && notes.size() < MOST_NOTES) {
                notes.add(inference.describe(name));
                explained.add(name);
            }
        }
        warnings.addAll(notes);
        Schema inferred = schema.with(features);
        Binding binding = new Binding(table, inferred, options);
        binding.warn(Set.copyOf(explained), warnings);
        Batch batch = BatchBuilder.read(table, inferred, survey.settle(binding.fields()), options, warnings);
        if (features.isEmpty() || batch.size() == 0) {
            batch.close();
            String cause = batch.size() == 0
                    ? "no row with a value for the target " + Text.quote(schema.target())
                    : "no column to learn from beside the target";
            throw new TableException(
                    Kind.UNREADABLE,
                    ("Features are inferred from the first batch, and this one has " + cause + ". "
                                    + String.join(" ", warnings))
                            .strip());
        }
        return batch;
    }
}
