package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.layout.DataLines;
import io.fsgd.table.text.Cells;
import io.fsgd.table.text.ColumnStore;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Spool;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Makes a table of one JSON object, an array of them, or one on each line. Its columns are all the keys that occur. */
final class JsonRows {
    private static final int HEAD = 512;
    private static final Map<Limits, JsonFactory> FACTORIES = new ConcurrentHashMap<>();
    private static final String NULL = ColumnStore.NULL;

    private final JsonParser parser;
    private final TypedWriter writer;
    private final Limits limits;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> columns = new HashMap<>();
    private final List<@Nullable String> cells = new ArrayList<>();
    private long rows;
    private long nameChars;

    /** The length of the rows that are arrays, or -1. */
    private int arrayLength = -1;

    private JsonRows(JsonParser parser, TypedWriter writer, Limits limits) {
        this.parser = parser;
        this.writer = writer;
        this.limits = limits;
    }

    /**
     * The table of a body.
     *
     * @param orient null unless the body is a data frame
     */
    record Result(Table table, DataFrameJson.@Nullable Orient orient) {}

    /** Reads the text from a position; {@code wanted} are the names that tell a data frame's columns from its rows. */
    static Result read(Spool json, long start, List<String> wanted, Spool into, Limits limits) {
        JsonFactory factory = FACTORIES.computeIfAbsent(limits, JsonRows::factory);
        DataFrameJson.Orient orient = null;
        if (DataFrameJson.mayStart(new String(json.bytes(start, HEAD), ISO_8859_1))) {
            try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), json.stream(start))) {
                orient = DataFrameJson.orient(parser, wanted);
            } catch (JacksonException expected) {
                // Reading it as rows reports the fault.
            }
        }
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), json.stream(start))) {
            JsonRows reader = new JsonRows(parser, new TypedWriter(into), limits);
            reader.document(orient, into);
            return new Result(
                    new Table(into, 0, into.size(), 0, (byte) ',', reader.names, Table.Form.JSON, limits), orient);
        }
    }

    private static JsonFactory factory(Limits limits) {
        return JsonFactory.builder()
                // Python writes a missing number as a bare NaN.
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .disable(TokenStreamFactory.Feature.CHARSET_DETECTION)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(limits.jsonDepth())
                        .maxStringLength(limits.cellBytes())
                        .maxNameLength(limits.cellBytes())
                        .maxNumberLength(Cells.NUMBER_LENGTH)
                        .build())
                .build();
    }

    private void document(DataFrameJson.@Nullable Orient orient, Spool into) {
        try {
            if (orient == null) {
                rows();
            } else {
                switch (orient) {
                    case COLUMNS -> DataFrameJson.columns(parser, this, into, limits);
                    case INDEX -> DataFrameJson.index(parser, this);
                    case SPLIT, TABLE -> DataFrameJson.data(parser, this, orient);
                }
            }
            if (arrayLength >= 0 && arrayLength != names.size()) {
                throw misshapen(arrayLength, names.size()).at(1L, "Row 1");
            }
            writer.flush();
        } catch (StreamConstraintsException e) {
            throw refusal(Fault.ofRow(
                    Kind.UNREADABLE,
                    "the JSON is past a limit: " + limits.jsonDepth() + " levels of nesting, " + limits.cellBytes()
                            + " bytes in a text or a key, or " + Cells.NUMBER_LENGTH + " digits in a number."));
        } catch (JacksonException e) {
            throw malformed(e);
        }
    }

    private void rows() {
        JsonToken token = parser.nextToken();
        if (token == null) {
            throw Input.empty();
        }
        for (; token != null; token = parser.nextToken()) {
            if (token == JsonToken.START_ARRAY) {
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    row();
                }
            } else {
                row();
            }
        }
    }

    private TableException malformed(JacksonException e) {
        TokenStreamLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
        // What follows in Jackson's message speaks of its own settings.
        String cause = String.valueOf(e.getOriginalMessage())
                .replaceFirst("(?s)(:? \\(?(start marker|for \\w+ starting|not recognized|enable|consider)|`).*", "")
                .replaceAll("\\p{Cntrl}", " ");
        return new TableException(
                Kind.MALFORMED,
                "The body is not valid JSON at line " + at.getLineNr() + ", column " + at.getColumnNr() + ": " + cause
                        + ".");
    }

    /** Reads the object at which the parser stands. */
    void row() {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw refusal(Fault.ofRow(Kind.UNREADABLE, "expected a JSON object, such as {\"x\": 1.5, \"y\": 2}."));
        }
        cells.clear();
        long length = 0;
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            int column = column(key);
            while (cells.size() <= column) {
                cells.add(null);
            }
            parser.nextToken();
            String value = value();
            if (cells.set(column, value) != null) {
                throw refusal(Fault.ofRow(Kind.UNREADABLE, "the key " + Text.quote(key) + " occurs twice."));
            }
            length += value.length();
            if (length > Limits.ROW_BYTES) {
                throw refusal(Fault.rowTooLong());
            }
        }
        if (cells.isEmpty()) {
            cells.add(NULL);
        }
        writer.row(cells);
        rows++;
    }

    /** Reads the array at which the parser stands as a row. Its columns may be named later in the document. */
    void arrayRow() {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            throw refusal(Fault.ofRow(Kind.UNREADABLE, "expected an array with a value for each of the 'columns'."));
        }
        cells.clear();
        long length = 0;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            String value = value();
            cells.add(value);
            length += value.length() + 1;
            if (length > Limits.ROW_BYTES) {
                throw refusal(Fault.rowTooLong());
            }
        }
        int expected = names.isEmpty() ? arrayLength : names.size();
        if (expected >= 0 && cells.size() != expected) {
            throw refusal(misshapen(cells.size(), expected));
        }
        arrayLength = cells.size();
        writer.row(cells);
        rows++;
    }

    private static Fault misshapen(int found, int expected) {
        return Fault.ofRow(
                Kind.UNREADABLE, "found " + Text.count(found, "value") + ", but there are " + expected + " columns.");
    }

    /** Adds a column that must be new. */
    void addColumn(String key) {
        int next = names.size();
        if (column(key) != next) {
            throw TableException.ofColumn(
                    Kind.UNREADABLE,
                    key,
                    "The JSON names the column " + Text.quote(key) + " twice; give each column a name of its own.");
        }
    }

    private int column(String key) {
        String name = Text.clean(key);
        Integer column = columns.get(name);
        if (column == null) {
            nameChars += name.length();
            if (names.size() == limits.columns() || nameChars > Limits.ROW_BYTES) {
                throw DataLines.tooManyColumns(limits);
            }
            column = names.size();
            columns.put(name, column);
            names.add(name);
        }
        return column;
    }

    /** The cell for the value at which the parser stands. */
    String value() {
        JsonToken token = parser.currentToken();
        if (token.isStructStart()) {
            parser.skipChildren();
            return ColumnStore.NESTED;
        } else if (token == JsonToken.VALUE_NULL) {
            return NULL;
        } else if (token.isNumeric()) {
            String number = parser.getString();
            return number.equals("NaN") ? NULL : number;
        }
        return ColumnStore.text(parser.getString());
    }

    private TableException refusal(Fault fault) {
        return fault.at(rows + 1, "Row " + (rows + 1));
    }
}
