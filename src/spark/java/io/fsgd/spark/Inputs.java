package io.fsgd.spark;

import static org.apache.spark.sql.functions.lit;

import io.fsgd.table.Limits;
import io.fsgd.table.Schema;
import io.fsgd.table.layout.Wanted;
import io.fsgd.table.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns of a data frame that a model reads. The fields of a struct are columns, as they are in Parquet. */
final class Inputs {
    private final Wanted wanted;
    private final List<String> excluded;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<CellType> types = new ArrayList<>();
    private final List<String> offered = new ArrayList<>();

    /** Takes every column, if the features are still to be inferred. */
    Inputs(Dataset<?> frame, Schema schema) {
        List<String> features =
                schema.features().stream().map(each -> each.name()).toList();
        wanted = new Wanted(features, schema, features.isEmpty());
        excluded = schema.excluded().stream().map(Text::fold).toList();
        for (StructField field : frame.schema().fields()) {
            add(frame.col("`" + field.name().replace("`", "``") + "`"), field, "");
        }
        List<String> needed = new ArrayList<>(features);
        if (schema.purpose() != Schema.Purpose.PREDICTIONS) {
            Stream.of(schema.target(), schema.weight(), schema.frequency(), schema.offset())
                    .filter(Objects::nonNull)
                    .forEach(needed::add);
        }
        needed.removeAll(schema.optional());
        needed.forEach(this::alias);
        if (names.size() > Limits.DEFAULT.columns()) {
            throw new Refusal("The rows have " + names.size() + " columns, and a model reads at most "
                    + Limits.DEFAULT.columns() + ". Select fewer, or list the model's 'features'.");
        }
    }

    private void add(Column column, StructField field, String prefix) {
        String name = prefix + Text.clean(field.name());
        if (wanted.everything() && excluded.contains(Text.fold(name)) && !wanted.uses(name)) {
            // Its values are not read, but its name is passed on, or the reader would warn that 'exclude' names no
            // column.
            offered.add(name);
            take(lit(null), name, CellType.NOTHING);
            return;
        }
        if (field.dataType() instanceof StructType struct && wanted.opens(name)) {
            for (StructField inner : struct.fields()) {
                add(column.getField(inner.name()), inner, name + ".");
            }
            return;
        }
        offered.add(name);
        if (wanted.everything() || wanted.uses(name)) {
            CellType type = CellType.of(field.dataType(), name);
            // Of a value that is not flat, only its presence is ever read.
            take(type == CellType.NESTED ? lit(true) : column, name, type);
        }
    }

    private void take(Column column, String name, CellType type) {
        columns.add(column.as("c" + columns.size()));
        names.add(name);
        types.add(type);
    }

    /** The name among {@link #columns} of a column that the model needs. It is matched exactly, or else ignoring case. */
    String alias(String name) {
        int found = names.contains(name)
                ? names.indexOf(name)
                : names.stream().map(Text::fold).toList().indexOf(Text.fold(name));
        if (found < 0) {
            throw new Refusal("The model needs the column " + Text.quote(name) + ", which is not among "
                    + Text.list(offered) + "." + Text.suggestion(name, offered));
        }
        return "c" + found;
    }

    /** They are named by their positions, since Spark would take apart some names and confuse others. */
    Column[] columns() {
        return columns.toArray(Column[]::new);
    }

    /** The rows, with just these columns. */
    Dataset<Row> of(Dataset<?> frame) {
        return frame.select(columns());
    }

    /** A reader of rows that have just these columns. */
    BlockReader reader(Dataset<?> frame, ReadSettings settings) {
        return new BlockReader(names, types, of(frame).schema(), settings);
    }
}
