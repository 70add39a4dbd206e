package io.fsgd.spark;

import io.fsgd.table.Batch;
import io.fsgd.table.Limits;
import io.fsgd.table.Schema;
import io.fsgd.table.TableException;
import io.fsgd.table.TableReader;
import io.fsgd.table.parquet.TypedValues;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.text.TypedCell;
import io.fsgd.table.text.TypedColumns;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Turns Spark's rows into the checked batches that a learner takes, by way of the service's own reader. */
final class BlockReader implements Serializable {
    private static final long serialVersionUID = 1;

    /** A block of this many cells takes 4 MB, and repays what it costs to set a batch up. */
    private static final int BLOCK_CELLS = 1 << 19;

    /** Rows become columns this many cells at a time, which stay in the processor's cache meanwhile. */
    private static final int GROUP_CELLS = 1 << 15;

    private static final int SHOWN_COLUMNS = 20;

    private final List<String> names;
    private final CellType[] cellTypes;
    private final DataType[] types;
    private final ReadSettings settings;

    BlockReader(List<String> names, List<CellType> cellTypes, StructType columns, ReadSettings settings) {
        this.names = List.copyOf(names);
        this.cellTypes = cellTypes.toArray(CellType[]::new);
        this.types = Arrays.stream(columns.fields()).map(StructField::dataType).toArray(DataType[]::new);
        this.settings = settings;
    }

    /** How many rows are best read at once. */
    int blockRows() {
        return BLOCK_CELLS / Math.max(8, names.size());
    }

    /** Reads the next rows, up to so many. Spark may use one object for all of them. */
    Batch read(Iterator<InternalRow> rows, int most, Schema schema) {
        try (TypedColumns store = new TypedColumns(Limits.DEFAULT)) {
            TypedValues values = new TypedValues(store);
            long[][] group = new long[names.size()][GROUP_CELLS / names.size()];
            for (int left = most, count; left > 0 && rows.hasNext(); left -= count) {
                for (count = 0; count < Math.min(left, group[0].length) && rows.hasNext(); count++) {
                    put(rows.next(), group, count, values);
                }
                for (long[] column : group) {
                    store.add(column, count);
                }
                store.endGroup(count);
            }
            Table table = store.table(names);
            try {
                return new TableReader(Limits.DEFAULT).read(table, schema, settings.options());
            } catch (TableException e) {
                throw refusal(e, table, schema);
            }
        }
    }

    private void put(InternalRow row, long[][] group, int at, TypedValues values) {
        for (int column = 0; column < group.length; column++) {
            group[column][at] =
                    row.isNullAt(column) ? TypedCell.NULL : cellTypes[column].cell(row, column, types[column], values);
        }
    }

    /** A row's number in its block would tell the user nothing, and nor would a count of the block's faults. */
    private Refusal refusal(TableException fault, Table table, Schema schema) {
        String message = String.valueOf(fault.getMessage());
        Long row = fault.row();
        if (row == null) {
            return new Refusal(Refusal.inSparksTerms(message));
        }
        String cause = message.replaceFirst("^Row \\d+,?", "").replaceFirst(" Add \\?onError=skip .*", "");
        boolean skippable = schema.purpose() != Schema.Purpose.PREDICTIONS && !settings.options().skip;
        return new Refusal("A row cannot be read" + (cause.startsWith(":") ? "" : ", in") + Refusal.inSparksTerms(cause)
                + (fault.column() == null ? "" : " The row has " + contents(table, row) + ".")
                + (skippable ? " The option onError=skip leaves such rows out." : ""));
    }

    private String contents(Table table, long row) {
        Records cells = table.from((row - 1) * names.size() * Long.BYTES, 0).firstOfColumns(1);
        cells.next();
        StringJoiner shown = new StringJoiner(", ");
        for (int column = 0; column < Math.min(SHOWN_COLUMNS, names.size()); column++) {
            shown.add(names.get(column) + " = " + Text.quote(cells.text(column)));
        }
        return shown + (names.size() > SHOWN_COLUMNS ? " and more" : "");
    }
}
