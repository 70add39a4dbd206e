package io.fsgd.table.format;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.layout.DataLines;
import io.fsgd.table.text.Cells;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Spool;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import java.io.InputStream;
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
    private static final Map<Limits, JsonFactory> FACTORIES = new ConcurrentHashMap<>();
    private static final String NULL = TypedWriter.text("");

    private final JsonParser parser;
    private final TypedWriter writer;
    private final Limits limits;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> columns = new HashMap<>();
    private final List<@Nullable String> cells = new ArrayList<>();
    private long rows;
    private long nameChars;

    private JsonRows(JsonParser parser, TypedWriter writer, Limits limits) {
        this.parser = parser;
        this.writer = writer;
        this.limits = limits;
    }

    static Table read(InputStream json, Spool into, Limits limits) {
        JsonFactory factory = FACTORIES.computeIfAbsent(limits, JsonRows::factory);
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), json)) {
            JsonRows reader = new JsonRows(parser, new TypedWriter(into), limits);
            reader.document();
            return new Table(into, 0, into.size(), 0, (byte) ',', reader.names, Table.Form.JSON, limits);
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

    private void document() {
        try {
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

    private void row() {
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

    private String value() {
        JsonToken token = parser.nextToken();
        if (token.isStructStart()) {
            parser.skipChildren();
            return "{...}";
        } else if (token == JsonToken.VALUE_NULL) {
            return NULL;
        } else if (token.isNumeric()) {
            String number = parser.getString();
            return number.equals("NaN") ? NULL : number;
        }
        return TypedWriter.text(parser.getString());
    }

    private TableException refusal(Fault fault) {
        return fault.at(rows + 1, "Row " + (rows + 1));
    }
}
