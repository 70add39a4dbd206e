package io.fsgd.table.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.layout.DataLines;
import io.fsgd.table.text.ColumnStore;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Spool;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** Makes a table of a Parquet file, one column of one row group at a time. */
public final class ParquetFile {
    private static final int MAGIC_BYTES = 4;
    private static final int MOST_FOOTER_BYTES = 16 << 20;
    private static final int SMALL_CHUNK_BYTES = 2 << 20;

    /** A tiny body can hold a large page, so requests take turns to have one on the heap. */
    private static final Semaphore LARGE_CHUNKS = new Semaphore(1, true);

    /**
     * A column at the top of the schema.
     *
     * @param leaf its position among the chunks of a row group
     */
    private record Column(SchemaElement element, int leaf) {
        boolean isFlat() {
            return element.getNum_children() == 0
                    && element.isSetType()
                    && element.getRepetition_type() != FieldRepetitionType.REPEATED;
        }
    }

    private final Spool body;
    private final Limits limits;
    private long unpacked;

    private ParquetFile(Spool body, Limits limits) {
        this.body = body;
        this.limits = limits;
    }

    /** Writes the rows as typed text. */
    public static Table read(Spool body, Spool into, Limits limits) {
        try {
            List<String> names = new ParquetFile(body, limits).copy(into);
            return new Table(into, 0, into.size(), 0, (byte) ',', names, Table.Form.PARQUET, limits);
        } catch (TableException | UncheckedIOException e) {
            throw e;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // The library reports damage with whatever exception it happens to cause, and skips unknown fields by
            // recursion.
            throw new TableException(
                    Kind.MALFORMED, "The Parquet file is damaged or cut short; write it again, or send CSV.");
        }
    }

    private List<String> copy(Spool into) throws IOException {
        FileMetaData file = footer();
        List<Column> columns = columns(file.getSchema());
        List<String> names = names(columns);
        long cells = 0;
        for (RowGroup group : file.getRow_groups()) {
            Pages.require(group.getNum_rows() >= 0);
            cells = Math.addExact(cells, Math.multiplyExact(group.getNum_rows(), columns.size()));
        }
        // As text, a cell takes at least two bytes.
        if (cells > limits.bodyBytes() / 2) {
            throw Spool.tooLarge(limits.bodyBytes());
        }
        long before = 0;
        for (RowGroup group : file.getRow_groups()) {
            if (group.getNum_rows() > 0) {
                try (ColumnStore store = new ColumnStore(limits.bodyBytes())) {
                    for (Column column : columns) {
                        copy(column, group, before, store);
                    }
                    store.writeRows(group.getNum_rows(), into);
                }
            }
            before += group.getNum_rows();
        }
        return names;
    }

    private FileMetaData footer() throws IOException {
        long end = body.size() - MAGIC_BYTES - Integer.BYTES;
        Pages.require(end >= MAGIC_BYTES);
        byte[] tail = body.bytes(end, MAGIC_BYTES + Integer.BYTES);
        String magic = new String(tail, Integer.BYTES, MAGIC_BYTES, ISO_8859_1);
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (magic.equals("PARE")) {
            throw encrypted();
        }
        Pages.require(magic.equals("PAR1") && length > 0 && length <= end - MAGIC_BYTES);
        if (length > MOST_FOOTER_BYTES) {
            throw new TableException(
                    Kind.TOO_LARGE,
                    "The Parquet file has more than 16 MiB of metadata; write it with larger row groups, or in parts.");
        }
        FileMetaData file =
                Pages.parse(new FileMetaData(), new ByteArrayInputStream(body.bytes(end - length, length)), length);
        if (file.isSetEncryption_algorithm()) {
            throw encrypted();
        }
        return file;
    }

    private static TableException encrypted() {
        return new TableException(Kind.UNSUPPORTED, "The Parquet file is encrypted; write it without encryption.");
    }

    /** The schema is a tree, listed depth first from its root. */
    private List<Column> columns(List<SchemaElement> schema) {
        List<Column> columns = new ArrayList<>();
        int leaves = 0;
        long nested = 0;
        for (SchemaElement element : schema.subList(1, schema.size())) {
            if (nested == 0) {
                columns.add(new Column(element, leaves));
            } else {
                nested--;
            }
            nested += element.getNum_children();
            leaves += element.getNum_children() == 0 ? 1 : 0;
        }
        if (columns.size() > limits.columns()) {
            throw DataLines.tooManyColumns(limits);
        }
        Pages.require(!columns.isEmpty());
        return columns;
    }

    private static List<String> names(List<Column> columns) {
        Set<String> names = new LinkedHashSet<>();
        for (Column column : columns) {
            String name = Text.clean(column.element.getName());
            if (!names.add(name)) {
                throw TableException.ofColumn(
                        Kind.UNREADABLE,
                        name,
                        "The file names the column " + Text.quote(name)
                                + " twice; give each column a name of its own.");
            }
        }
        return List.copyOf(names);
    }

    private void copy(Column column, RowGroup group, long rowsBefore, ColumnStore store) throws IOException {
        store.startColumn();
        CellWriter cells = new CellWriter(column.element, limits, store);
        if (!column.isFlat()) {
            for (long row = 0; row < group.getNum_rows(); row++) {
                cells.addNested();
            }
            return;
        }
        ColumnChunk chunk = group.getColumns().get(column.leaf);
        ColumnMetaData meta = chunk.getMeta_data();
        long size = Math.max(meta.getTotal_uncompressed_size(), meta.getTotal_compressed_size());
        Pages.require(!chunk.isSetFile_path()
                && size >= 0
                && meta.getNum_values() == group.getNum_rows()
                && meta.getType() == column.element.getType());
        unpacked += Math.min(size, limits.bodyBytes() + 1);
        if (unpacked > limits.bodyBytes()) {
            throw Spool.tooLarge(limits.bodyBytes());
        }
        int turns = Math.max(size, group.getNum_rows() * Long.BYTES) > SMALL_CHUNK_BYTES ? 1 : 0;
        if (turns > 0) {
            LARGE_CHUNKS.acquireUninterruptibly();
        }
        long row = 0;
        try {
            ColumnDescriptor descriptor = describe(column.element);
            ColumnReader reader =
                    new ColumnReaderImpl(descriptor, new Pages(body, meta, descriptor, size), cells, null);
            for (; row < group.getNum_rows(); row++) {
                if (reader.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()) {
                    reader.writeCurrentValueToConverter();
                } else {
                    cells.addNull();
                }
                reader.consume();
            }
        } catch (Fault fault) {
            throw fault.at(rowsBefore + row + 1, "Row " + (rowsBefore + row + 1));
        } finally {
            LARGE_CHUNKS.release(turns);
        }
    }

    private static ColumnDescriptor describe(SchemaElement element) {
        boolean optional = element.getRepetition_type() != FieldRepetitionType.REQUIRED;
        String physical = element.getType().name();
        PrimitiveTypeName name =
                physical.equals("BYTE_ARRAY") ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(physical);
        Pages.require(name != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
                || (element.getType_length() > 0 && element.getType_length() <= Limits.ROW_BYTES));
        PrimitiveType type = new PrimitiveType(
                optional ? Repetition.OPTIONAL : Repetition.REQUIRED,
                name,
                element.getType_length(),
                element.getName());
        return new ColumnDescriptor(new String[] {element.getName()}, type, 0, optional ? 1 : 0);
    }
}
