package io.fsgd.table.convert;

import io.fsgd.table.Batch;
import io.fsgd.table.Limits;
import io.fsgd.table.ReadOptions;
import io.fsgd.table.Schema;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.survey.Memory;
import io.fsgd.table.survey.Sentinels;
import io.fsgd.table.text.Chunks;
import io.fsgd.table.text.KeptText;
import io.fsgd.table.text.Spool;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import io.fsgd.table.value.Field.Role;
import io.fsgd.table.value.Remarks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers the converted rows of a table, the names of their levels, and what there is to say about them. */
public final class BatchBuilder {
    /** How many skipped rows are described. */
    static final int EXAMPLES = 5;

    private static final int LABELS_KEPT = 20;

    private final Schema schema;
    private final List<Field> fields;
    private final Limits limits;
    private final Spool store;
    private final Map<Integer, Map<String, Integer>> levels = new HashMap<>();
    private final Set<String> otherLabels = new LinkedHashSet<>();
    private final List<String> examples = new ArrayList<>();
    private final SortedMap<Integer, Remarks> remarks = new TreeMap<>();
    private @Nullable KeptText kept;
    private boolean points;
    private boolean sawPositive;
    private int levelCount;
    private long levelChars;
    private long rows;
    private long withoutTarget;
    private long withoutOffset;
    private long unreadable;

    private BatchBuilder(Schema schema, List<Field> fields, Limits limits, Spool store) {
        this.schema = schema;
        this.fields = fields;
        this.limits = limits;
        this.store = store;
    }

    /** Converts every row of a table. */
    public static Batch read(
            Table table, Schema schema, List<Field> fields, ReadOptions options, List<String> warnings) {
        return convert(
                table,
                schema,
                fields,
                Map.of(),
                options.skip,
                new Memory(schema.conventions(), table.pointIsUsual(), false),
                warnings);
    }

    /** Converts a table, and keeps the text of no column. */
    public static Batch convert(
            Table table, Schema schema, List<Field> fields, boolean skip, Memory memory, List<String> warnings) {
        return convert(table, schema, fields, Map.of(), skip, memory, warnings);
    }

    /** Converts every row of a table, and tells the model's memory what they show. */
    public static Batch convert(
            Table table,
            Schema schema,
            List<Field> fields,
            Map<String, Integer> keptColumns,
            boolean skip,
            Memory memory,
            List<String> warnings) {
        Spool store = new Spool(table.limits().storedBytes());
        KeptText kept = keptColumns.isEmpty()
                ? null
                : new KeptText(keptColumns, table.limits().storedBytes());
        try {
            BatchBuilder batch = new BatchBuilder(schema, fields, table.limits(), store);
            batch.kept = kept;
            Chunks.Count count = Chunks.pass(table, () -> new Converter(table, schema, fields, skip, batch));
            if (count.gaps() > 0 && schema.purpose() == Purpose.PREDICTIONS) {
                warnings.add("Empty lines between the rows get no prediction; there were " + count.gaps() + ".");
            }
            return batch.build(memory, warnings).keeping(kept);
        } catch (RuntimeException | Error e) {
            store.close();
            if (kept != null) {
                kept.close();
            }
            throw e;
        }
    }

    /** How many rows of a table can be read, and how many cannot. */
    public record Tally(long readable, long unreadable) {}

    public static Tally tally(Table table, Schema schema, List<Field> fields) {
        try (Spool store = new Spool(table.limits().storedBytes())) {
            BatchBuilder batch = new BatchBuilder(schema, fields, table.limits(), store);
            Chunks.pass(table, () -> new Converter(table, schema, fields, true, batch));
            return new Tally(batch.rows, batch.unreadable);
        }
    }

    @Nullable
    KeptText kept() {
        return kept;
    }

    void remark(int field, Remarks later) {
        remarks.computeIfAbsent(field, key -> new Remarks()).addAll(later);
    }

    void add(double[] cells, int count, boolean hasPoints) {
        points |= hasPoints;
        store.write(cells, count);
        rows += count / fields.size();
    }

    void count(int noTarget, int faulty, int noOffset) {
        withoutTarget += noTarget;
        unreadable += faulty;
        withoutOffset += noOffset;
        if (rows + withoutTarget + unreadable > Integer.MAX_VALUE) {
            throw new TableException(Kind.TOO_LARGE, "A batch holds at most " + Integer.MAX_VALUE + " rows.");
        }
    }

    void example(String description) {
        if (examples.size() < EXAMPLES) {
            examples.add(description);
        }
    }

    void label(String name, boolean positive) {
        sawPositive |= positive;
        if (!positive && otherLabels.size() < LABELS_KEPT) {
            otherLabels.add(name);
        }
    }

    /** The number of a field's level, which is given one if it is new. */
    int level(int field, String name) {
        Map<String, Integer> numbers = levels.computeIfAbsent(field, key -> new LinkedHashMap<>());
        Integer number = numbers.putIfAbsent(name, numbers.size());
        if (number != null) {
            return number;
        }
        levelChars += name.length();
        if (++levelCount > limits.levels() || levelChars > Limits.LEVEL_CHARS) {
            throw tooManyLevels();
        }
        return numbers.size() - 1;
    }

    private TableException tooManyLevels() {
        int widest = 0;
        for (int field : levels.keySet()) {
            widest = levelsOf(field).size() > levelsOf(widest).size() ? field : widest;
        }
        String name = fields.get(widest).name;
        return TableException.ofColumn(
                Kind.UNREADABLE,
                name,
                "One batch holds at most " + limits.levels() + " different categories and ids, of "
                        + Limits.LEVEL_CHARS + " characters in all, and column " + Text.quote(name)
                        + " takes it past that. Send smaller batches, or leave the column out.");
    }

    private Map<String, Integer> levelsOf(int field) {
        return levels.getOrDefault(field, Map.of());
    }

    private Batch build(Memory memory, List<String> warnings) {
        List<String> assumed = new ArrayList<>();
        remarks.forEach((index, column) -> {
            Field field = fields.get(index);
            column.describe(field.name, assumed);
            points |= column.hasPoints();
            if (field.role == Role.TIME) {
                memory.times(field, column);
            }
        });
        if (points) {
            memory.plainPoints();
        }
        warnings.addAll(Text.few(assumed));
        warnings.addAll(memory.warnings());
        if (withoutTarget > 0) {
            warnings.add("Skipped " + Text.count(withoutTarget, "row") + " with no value for the target "
                    + Text.quote(schema.target()) + ".");
        }
        if (unreadable > 0) {
            warnings.add("Skipped " + Text.count(unreadable, "row") + " that could not be read"
                    + (unreadable > EXAMPLES ? ", first these. " : ". ") + String.join(" ", examples));
        }
        if (withoutOffset > 0) {
            warnings.add(noOffset(schema, withoutOffset));
        }
        String positive = schema.positiveClass();
        if (positive != null && otherLabels.size() > 1) {
            warnings.add((sawPositive ? "Only " : "No row has the positive class; only ") + Text.quote(positive)
                    + " counts as positive, and all of " + Text.list(otherLabels) + " count as negative.");
        }
        List<List<String>> names = new ArrayList<>();
        List<Role> roles = new ArrayList<>();
        for (int field = 0; field < fields.size(); field++) {
            names.add(
                    fields.get(field).role.numeric()
                            ? List.of()
                            : List.copyOf(levelsOf(field).keySet()));
            roles.add(fields.get(field).role);
        }
        Batch batch = new Batch(
                schema.features(), roles, names, store, (int) rows, (int) (withoutTarget + unreadable), warnings);
        return batch.with(memory.news(), Sentinels.warnings(batch, fields));
    }

    static String noOffset(Schema schema, long rows) {
        return "The offset " + Text.quote(String.valueOf(schema.offset())) + " is missing in " + Text.count(rows, "row")
                + ", and counts as 0.";
    }
}
