package io.fsgd.table.convert;

import io.fsgd.table.ReadOptions;
import io.fsgd.table.Schema;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.layout.ColumnNames;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import io.fsgd.table.value.Field.Role;
import io.fsgd.table.value.Notation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches the names in a schema to the columns of a table: exactly if it can, else ignoring case and spaces. */
public final class Binding {
    private final Table table;
    private final Schema schema;
    private final Notation notation;
    private final Map<String, Integer> columns;
    private final Map<String, List<String>> byFoldedName = new HashMap<>();
    private final Set<String> unused;
    private final Set<String> repeated;
    private final List<String> absent = new ArrayList<>();
    private final List<Field> fields = new ArrayList<>();
    private final Map<String, Integer> kept = new LinkedHashMap<>();
    private final List<String> excludedInVain = new ArrayList<>();

    public Binding(Table table, Schema schema, ReadOptions options) {
        this.table = table;
        this.schema = schema;
        this.columns = new HashMap<>(2 * table.names().size());
        // Once a model has met decimal commas, no 1.234 is taken for a fraction without a look at its batch.
        boolean pointIsUsual =
                table.pointIsUsual() && !"comma".equals(schema.conventions().decimal());
        this.notation =
                new Notation(options.decimal, options.dateOrder, options.epoch, pointIsUsual, options.yearsFrom);
        for (int column = 0; column < table.names().size(); column++) {
            columns.put(table.names().get(column), column);
        }
        repeated = columns.size() == table.names().size() ? Set.of() : ColumnNames.repeated(table.names());
        unused = new LinkedHashSet<>(table.names());
        unused.remove("");
        // Exact matches are taken first, so that the feature "t" cannot claim the column of the feature "T".
        schema.features().forEach(feature -> unused.remove(feature.name()));
        unused.remove(schema.target());
        unused.remove(schema.weight());
        unused.remove(schema.frequency());
        unused.remove(schema.offset());
        unused.remove(schema.id());

        schema.features().forEach(feature -> bind(feature.name(), Role.of(feature), feature.period()));
        if (schema.purpose() == Purpose.PREDICTIONS) {
            find(schema.target());
            find(schema.weight());
            find(schema.frequency());
        } else {
            bind(schema.target(), targetRole());
        }
        if (schema.purpose() == Purpose.OBSERVATIONS || schema.purpose() == Purpose.EVALUATIONS) {
            bind(schema.weight(), Role.WEIGHT);
            bind(schema.frequency(), Role.FREQUENCY);
        } else if (schema.purpose() == Purpose.LABELS && find(schema.frequency()) != Field.ABSENT) {
            bind(schema.frequency(), Role.FREQUENCY);
        }
        if (schema.purpose() == Purpose.LABELS) {
            String sole = unused.size() == 1 ? unused.iterator().next() : "id";
            bind(schema.id() == null ? sole : schema.id(), Role.ID);
        } else {
            bind(schema.offset(), Role.OFFSET);
            bind(schema.id(), Role.ID);
        }
        refuseWhatIsAbsent();
        findKept();
        for (String name : schema.excluded()) {
            if (find(name) == Field.ABSENT) {
                excludedInVain.add(name);
            }
        }
    }

    /** The positions of the columns whose text is kept, by the names that were asked for. */
    public Map<String, Integer> kept() {
        return kept;
    }

    /** In the order of a stored row: the features, then those of target, weight, frequency, offset and id that are read. */
    public List<Field> fields() {
        return fields;
    }

    /** The named columns that no field reads. */
    public Set<String> unused() {
        return unused;
    }

    /** The position of one of the table's named columns. */
    public int column(String name) {
        return Objects.requireNonNull(columns.get(name));
    }

    /** The positions of all the columns that have a name. */
    public IntStream columns(String name) {
        return repeated.contains(name)
                ? IntStream.range(0, table.names().size())
                        .filter(column -> table.names().get(column).equals(name))
                : IntStream.of(column(name));
    }

    /** The same as {@link #warn(Set, boolean, List)}, for a model whose features are settled. */
    public void warn(Set<String> explained, List<String> warnings) {
        warn(explained, false, warnings);
    }

    /**
     * Says which features the rows never mention, and which columns the model never uses.
     *
     * @param inferring whether these rows decide the features, so that a misspelt exclusion lets a column in
     */
    public void warn(Set<String> explained, boolean inferring, List<String> warnings) {
        List<String> idle = unused.isEmpty()
                ? List.of()
                : unused.stream().filter(name -> !explained.contains(name)).toList();
        if (!idle.isEmpty()) {
            warnings.add("Columns that the model does not use: " + Text.list(idle) + ".");
        }
        if (inferring) {
            excludedInVain.forEach(name -> warnings.add("'exclude' names " + Text.quote(name)
                    + ", which is not among the columns." + Text.suggestion(name, table.names())));
        }
        int unnamed = table.names().indexOf("");
        if (unnamed >= 0 && table.form() == Table.Form.PARQUET) {
            warnings.add(
                    "The data frame's index has no name and was left out. If it is a feature, name it with rename_axis().");
        } else if (unnamed >= 0) {
            warnings.add("Column " + (unnamed + 1) + " has no name and was left out.");
        }
        if (!absent.isEmpty()) {
            warnings.add(missingValues(absent));
        }
    }

    static String missingValues(List<String> features) {
        return "No value was given for " + Text.list(features) + ", so it counts as missing.";
    }

    private void findKept() {
        List<String> names = table.names();
        if (schema.keepsEveryColumn()) {
            for (int column = 0; column < names.size(); column++) {
                String name = names.get(column);
                if (!name.isEmpty()) {
                    kept.put(kept.containsKey(name) ? name + "." + (column + 1) : name, column);
                }
            }
            unused.clear();
            return;
        }
        List<String> folded = schema.kept().isEmpty()
                ? List.of()
                : names.stream().map(Text::fold).toList();
        for (String name : schema.kept()) {
            int column = columns.getOrDefault(name, folded.indexOf(Text.fold(name)));
            if (column < 0 && !names.isEmpty()) {
                throw TableException.ofColumn(
                        Kind.UNREADABLE,
                        name,
                        "'_keep' names " + Text.quote(name) + ", which is not among the columns: " + Text.list(names)
                                + "." + Text.suggestion(name, names));
            } else if (column >= 0) {
                refuseIfRepeated(name, column);
                unused.remove(names.get(column));
            }
            kept.put(name, column < 0 ? Field.ABSENT : column);
        }
    }

    private void refuseIfRepeated(String name, int column) {
        if (column != Field.ABSENT && repeated.contains(table.names().get(column))) {
            throw TableException.ofColumn(
                    Kind.UNREADABLE,
                    name,
                    "The file names the column " + Text.quote(table.names().get(column))
                            + " twice; give each column a name of its own.");
        }
    }

    private Role targetRole() {
        if (schema.hasClasses()) {
            return schema.frequency() != null && schema.positiveClass() == null ? Role.SHARE : Role.CLASS;
        }
        return schema.hasLabels() ? Role.LABEL : Role.TARGET;
    }

    private void bind(@Nullable String name, Role role) {
        bind(name, role, null);
    }

    private void bind(@Nullable String name, Role role, @Nullable Double period) {
        if (name != null) {
            int column = find(name);
            refuseIfRepeated(name, column);
            fields.add(Field.of(schema, name, role, period, column, notation));
        }
    }

    private int find(@Nullable String name) {
        if (name == null) {
            return Field.ABSENT;
        }
        Integer exact = columns.get(name);
        if (exact != null) {
            unused.remove(name);
            return exact;
        }
        String folded = Text.fold(name);
        List<String> near = foldedNames().getOrDefault(folded, List.of()).stream()
                .filter(unused::contains)
                .toList();
        if (near.size() > 1) {
            throw TableException.ofColumn(
                    Kind.UNREADABLE,
                    name,
                    "The columns " + Text.list(near) + " could each be " + Text.quote(name) + "; keep one.");
        }
        near.forEach(unused::remove);
        return near.isEmpty() ? Field.ABSENT : column(near.get(0));
    }

    private Map<String, List<String>> foldedNames() {
        if (byFoldedName.isEmpty()) {
            unused.forEach(name -> byFoldedName
                    .computeIfAbsent(Text.fold(name), key -> new ArrayList<>())
                    .add(name));
        }
        return byFoldedName;
    }

    /** A header is a promise of what every row holds. JSON has none, and leaves out the key of a missing value. */
    private void refuseWhatIsAbsent() {
        boolean strangers = !unused.isEmpty() && fields.stream().allMatch(field -> field.column == Field.ABSENT);
        boolean lenient = table.form() == Table.Form.JSON && !strangers;
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            if (field.column != Field.ABSENT
                    || (field.role == Role.OFFSET && schema.purpose() == Purpose.PREDICTIONS)) {
                continue;
            }
            if (!lenient && (strangers || !schema.optional().contains(field.name))) {
                throw notFound(field, i < schema.features().size());
            } else if (i < schema.features().size() && !table.names().isEmpty()) {
                absent.add(field.name);
            }
        }
    }

    private TableException notFound(Field field, boolean feature) {
        String what = switch (field.role) {
            case WEIGHT -> "weight";
            case FREQUENCY -> "frequency";
            case OFFSET -> "offset";
            case ID -> "id";
            default -> feature ? "feature" : "target";
        };
        String advice = table.form() == Table.Form.JSON
                ? " Send one object for each row."
                : table.names().size() == 1 ? " If that is several columns, set ?delimiter=." : "";
        return TableException.ofColumn(
                Kind.UNREADABLE,
                field.name,
                "The " + what + " " + Text.quote(field.name) + " is not among the columns: " + Text.list(table.names())
                        + "." + Text.suggestion(field.name, unused) + advice);
    }
}
