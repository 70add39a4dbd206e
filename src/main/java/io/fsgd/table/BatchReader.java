package io.fsgd.table;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.table.Conventions.Column;
import io.fsgd.table.ReadOptions.Epoch;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.convert.BatchBuilder;
import io.fsgd.table.convert.Binding;
import io.fsgd.table.format.Input;
import io.fsgd.table.layout.ColumnNames;
import io.fsgd.table.layout.Headings;
import io.fsgd.table.survey.Inference;
import io.fsgd.table.survey.Memory;
import io.fsgd.table.survey.Survey;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a batch of one table for one schema. Most tables need one pass. A survey comes first only if types must be
 * inferred, and is added if a cell's notation proves to be open.
 */
final class BatchReader {
    private static final int MOST_NOTES = 20;

    /** A table of several times this size is first judged by its start, which may spare it the survey. */
    private static final int HEAD_BYTES = 128 << 10;

    private final Table table;
    private final Schema asked;
    private final ReadOptions options;
    private final Input input;
    private final List<String> earlier;

    /** What was inferred from this table, by column. */
    private final Map<String, Inference> inferred = new LinkedHashMap<>();

    /** The columns that wait for a type and have values, which rows that are not learned cannot give them. */
    private final List<String> unlearned = new ArrayList<>();

    private Schema schema;
    private Binding binding;
    private @Nullable Survey survey;

    BatchReader(Table table, Schema schema, ReadOptions options, Input input, List<String> warnings) {
        this.table = table;
        this.asked = schema;
        this.options = options;
        this.input = input;
        this.earlier = warnings;
        this.schema = schema;
        this.binding = new Binding(table, schema, options);
    }

    Batch read() {
        input.unusable().forEach((column, refusal) -> {
            String name = table.names().get(column);
            if ((asked.infers() && binding.unused().contains(name))
                    || binding.kept().containsValue(column)
                    || asked.conventions().waits(name)
                    || binding.fields().stream().anyMatch(field -> field.column == column)) {
                throw refusal;
            }
        });
        if (asked.conventions().anyWaits() && !asked.infers()) {
            typeWaitingColumns();
        }
        return withoutHeadings(asked.infers() ? infer().with(Conventions.NEW, List.of()) : convertOrAdvise());
    }

    /** The start of a second table causes no refusal if it is skipped, has no target, or is taken for categories. */
    private Batch withoutHeadings(Batch batch) {
        boolean letIn = (options.skip && batch.skipped() > 0)
                || inferred.values().stream()
                        .anyMatch(each -> each.type() == FeatureType.CATEGORICAL && each.note() != null);
        Headings.Heading heading = letIn || batch.skipped() > 0 ? Headings.find(table) : null;
        if (heading != null && heading.sure() && letIn) {
            batch.close();
            throw Headings.refusal(table, heading);
        }
        return heading == null ? batch : batch.with(Conventions.NONE, List.of(Headings.warning(heading)));
    }

    private Batch infer() {
        Map<String, Integer> columns = new LinkedHashMap<>();
        binding.unused().forEach(name -> columns.put(featureName(name), binding.column(name)));
        Batch batch = inferFromTheHead(columns);
        if (batch == null) {
            Field target = binding.fields().get(0);
            survey = surveyAll(table, target.role.numeric() ? target.column : Field.ABSENT);
            preferTyped(survey, columns);
            adopt(survey, columns);
            batch = convertOrAdvise();
        }
        if (schema.features().isEmpty() || batch.size() == 0) {
            batch.close();
            String cause = batch.size() == 0
                    ? "no row with a value for the target " + Text.quote(schema.target())
                    : "no column to learn from beside the target";
            String message = "Features are inferred from the first batch, and this one has " + cause + ". "
                    + String.join(" ", batch.warnings());
            throw new TableException(Kind.UNREADABLE, message.strip() + lossAdvice());
        }
        return batch.with(Conventions.NONE, LookAlikes.warnings(batch));
    }

    /** A column's own name, unless the definition gives it a type under another case or spacing of that name. */
    private String featureName(String column) {
        return asked.types().keySet().stream()
                .filter(name -> !table.names().contains(name) && Text.fold(name).equals(Text.fold(column)))
                .findFirst()
                .orElse(column);
    }

    /** A repeated name is harmless only if none of its columns would be a feature. Otherwise the binding refuses it. */
    private void preferTyped(Survey all, Map<String, Integer> columns) {
        for (String name : ColumnNames.repeated(table.names())) {
            binding.columns(name)
                    .filter(column -> all.infer(column, options.epoch).type() != null)
                    .forEach(column -> columns.replace(name, column));
        }
    }

    /** Columns that start with plain fractions are numeric if the rest of them can be read as numbers; else null. */
    private @Nullable Batch inferFromTheHead(Map<String, Integer> columns) {
        if (options.skip || table.end() - table.start() < 4 * HEAD_BYTES) {
            return null;
        }
        Survey head = surveyAll(table.head(HEAD_BYTES), Field.ABSENT);
        if (options.epoch != null || !columns.values().stream().allMatch(head::isMeasured)) {
            return null;
        }
        adopt(head, columns);
        try {
            return convert();
        } catch (TableException | Field.Unsettled e) {
            schema = asked;
            binding = new Binding(table, asked, options);
            inferred.clear();
            return null;
        }
    }

    private void typeWaitingColumns() {
        Map<String, Integer> waiting = new LinkedHashMap<>();
        binding.fields().stream()
                .filter(field -> field.role.isFeature()
                        && field.column != Field.ABSENT
                        && asked.conventions().waits(field.name))
                .forEach(field -> waiting.put(field.name, field.column));
        binding.unused().stream()
                .filter(asked.conventions()::waits)
                .forEach(name -> waiting.put(name, binding.column(name)));
        if (waiting.isEmpty()) {
            return;
        }
        Survey part = survey(table, Field.ABSENT, waiting.values().stream().mapToInt(Integer::intValue));
        waiting.values().removeIf(column -> part.infer(column).waits());
        if (asked.purpose() == Purpose.OBSERVATIONS) {
            adopt(part, waiting);
        } else {
            unlearned.addAll(waiting.keySet());
        }
    }

    /** Gives these columns the types that a survey infers, in their old places or after the other features. */
    private void adopt(Survey source, Map<String, Integer> columns) {
        Map<String, Feature> features = new LinkedHashMap<>();
        asked.features().forEach(feature -> features.put(feature.name(), feature));
        columns.forEach((name, column) -> {
            Inference inference = input.overrule(name, source.infer(column, options.epoch));
            FeatureType required = asked.types().get(name);
            if (required != null && (required != inference.type() || required == FeatureType.CATEGORICAL)) {
                inference = new Inference(required, null);
            }
            inferred.put(name, inference);
            if (inference.type() != null) {
                features.put(name, inference.feature(name));
            }
        });
        schema = asked.with(List.copyOf(features.values()));
        binding = new Binding(table, schema, options);
    }

    private Batch convertOrAdvise() {
        try {
            try {
                return convert();
            } catch (Field.Unsettled e) {
                survey = surveyFields();
                return convert();
            }
        } catch (TableException e) {
            throw e.kind() == Kind.UNREADABLE && e.row() != null ? e.with(advice(e)) : e;
        }
    }

    private Batch convert() {
        Memory memory = new Memory(asked.conventions(), table.pointIsUsual(), asked.purpose() == Purpose.OBSERVATIONS);
        List<String> warnings = new ArrayList<>(earlier);
        Set<String> explained = new HashSet<>(unlearned);
        unlearned.forEach(name -> warnings.add(Memory.stillWaits(name)));
        inferred.forEach((name, inference) -> {
            if (inference.type() != null || inference.waits()) {
                memory.typing(name, inference.waits() ? Column.WAITING : Column.INFERRED);
            }
            if (explained.size() < MOST_NOTES && (inference.note() != null || !asked.infers())) {
                explained.add(name);
                warnings.add(
                        inference.note() != null
                                ? inference.describe(name)
                                : "Column " + Text.quote(name) + " has its first values, and was inferred to be "
                                        + inference.feature(name).type().label() + ".");
            }
        });
        if (!binding.unused().isEmpty() && !asked.infers()) {
            binding.unused().stream().filter(asked.conventions()::waits).forEach(explained::add);
        }
        binding.warn(explained, asked.infers(), warnings);
        return BatchBuilder.convert(table, schema, fields(memory), binding.kept(), options.skip, memory, warnings);
    }

    /** The fields with all that is known of their notations. */
    private List<Field> fields(Memory memory) {
        List<Field> fields = new ArrayList<>(binding.fields());
        fields.replaceAll(this::completed);
        memory.given(options, fields);
        return survey == null ? fields : survey.settle(fields, memory);
    }

    private Field completed(Field field) {
        Inference inference = inferred.get(field.name);
        boolean typed = inference != null && inference.type() != null;
        if (!typed && field.role.isFeature() && asked.conventions().waits(field.name)) {
            return field.absent();
        } else if (inference != null && inference.epoch() != null) {
            return field.assuming(inference.epoch());
        }
        return input.isDataFrame() && field.role == Field.Role.TIME && field.assumedEpoch == null
                ? field.assuming(Epoch.MILLIS)
                : field;
    }

    private String advice(TableException refusal) {
        Headings.Heading heading = Headings.find(table);
        if (heading != null
                && (heading.sure()
                        || Objects.equals(refusal.row(), heading.place().row()))) {
            // Another type for the column would let the lines after the heading in, just as skipping it would.
            return " " + Headings.describe(heading);
        }
        String advice = "";
        Inference inference = inferred.get(refusal.column());
        if (schema.target().equals(refusal.column())) {
            advice = lossAdvice();
        } else if (refusal.parameter() == null || refusal.parameter().equals("epoch")) {
            advice = inference == null || inference.type() == null
                    ? Advice.onType(schema, refusal)
                    : Advice.onNewType(inference.feature(String.valueOf(refusal.column())));
        }
        if (heading != null) {
            return advice + " " + Headings.describe(heading);
        }
        return options.skip || asked.purpose() == Purpose.PREDICTIONS ? advice : advice + skipAdvice();
    }

    private String lossAdvice() {
        Field target = binding.fields().get(schema.features().size());
        if (target.column == Field.ABSENT || schema.hasLabels()) {
            return "";
        }
        try {
            Survey words = survey(table.with(Table.ShortRows.REFUSED), Field.ABSENT, IntStream.of(target.column));
            return Advice.onLoss(schema, words.classes(target.column));
        } catch (TableException later) {
            // A later row that cannot even be split must not displace the first fault.
            return "";
        }
    }

    private String skipAdvice() {
        try {
            survey = survey == null ? surveyFields() : survey;
            Memory memory = new Memory(asked.conventions(), table.pointIsUsual(), false);
            return Advice.onSkipping(BatchBuilder.tally(table, schema, fields(memory)));
        } catch (TableException later) {
            // The table has a fault that skipping rows would not mend.
            return "";
        }
    }

    private Survey surveyFields() {
        return survey(
                table,
                Field.ABSENT,
                binding.fields().stream()
                        .filter(field ->
                                field.column != Field.ABSENT && (field.role.numeric() || field.role == Field.Role.TIME))
                        .mapToInt(field -> field.column));
    }

    private Survey surveyAll(Table rows, int target) {
        return survey(rows, target, IntStream.range(0, table.names().size()));
    }

    private Survey survey(Table rows, int target, IntStream columns) {
        return Survey.of(
                rows,
                target,
                binding.fields(),
                asked.missingValues(),
                columns.sorted().distinct().toArray());
    }
}
