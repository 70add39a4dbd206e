package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.text.ColumnStore;
import io.fsgd.table.text.Spool;
import io.fsgd.table.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Makes a table of the forms in which pandas writes a whole data frame as one JSON object. */
final class DataFrameJson {
    /** The values of {@code orient} in {@code to_json}. */
    enum Orient {
        /** The default: {"x": {"0": 1, "1": 2}}. */
        COLUMNS,
        /** {"0": {"x": 1}, "1": {"x": 2}}. */
        INDEX,
        /** {"columns": ["x"], "index": [0, 1], "data": [[1], [2]]}. */
        SPLIT,
        /** {"schema": {"fields": []}, "data": [{"x": 1}]}. */
        TABLE
    }

    private static final Pattern START = Pattern.compile("\\s*+\\{\\s*+\"(?:[^\"\\\\]|\\\\.)*+\"\\s*+:\\s*+[\\[{]");
    private static final Set<String> SPLIT_KEYS = Set.of("columns", "index", "data");

    private DataFrameJson() {}

    /** Whether a body that starts so could be one; most JSON is spared the look. */
    static boolean mayStart(String head) {
        return START.matcher(head).lookingAt();
    }

    /** Null unless the document is one object, and all its values are objects or arrays as a data frame has them. */
    static @Nullable Orient orient(JsonParser parser, List<String> wanted) {
        Set<String> keys = new HashSet<>();
        Set<String> folded = wanted.stream().map(Text::fold).collect(Collectors.toSet());
        int arrays = 0;
        long objects = 0;
        boolean namesOutside = false;
        boolean namesInside = false;
        boolean countedOutside = true;
        boolean countedInside = true;
        parser.nextToken();
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            if (keys.size() <= SPLIT_KEYS.size()) {
                keys.add(key);
            }
            namesOutside |= folded.contains(Text.fold(key));
            countedOutside &= startsWithDigit(key);
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_ARRAY) {
                arrays++;
                parser.skipChildren();
            } else if (token == JsonToken.START_OBJECT) {
                for (String inner = parser.nextName(); inner != null; inner = parser.nextName()) {
                    namesInside |= objects == 0 && folded.contains(Text.fold(inner));
                    countedInside &= startsWithDigit(inner);
                    parser.nextToken();
                    parser.skipChildren();
                }
                objects++;
            } else {
                return null;
            }
        }
        if (parser.nextToken() != null) {
            return null;
        } else if (arrays > 0) {
            boolean split =
                    objects == 0 && SPLIT_KEYS.containsAll(keys) && keys.contains("columns") && keys.contains("data");
            return split ? Orient.SPLIT : objects == 1 && keys.equals(Set.of("schema", "data")) ? Orient.TABLE : null;
        } else if (!namesOutside && !countedInside && (countedOutside || (namesInside && objects > 1))) {
            return Orient.INDEX;
        }
        return countedInside || objects > 1 ? Orient.COLUMNS : null;
    }

    private static boolean startsWithDigit(String key) {
        return !key.isEmpty() && (Character.isDigit(key.charAt(0)) || key.charAt(0) == '-');
    }

    /** Every column must list the same rows in the same order, which a digest of their keys checks. */
    static void columns(JsonParser parser, JsonRows table, Spool into, Limits limits) {
        try (ColumnStore store = new ColumnStore(limits.storedBytes())) {
            long rows = -1;
            long keys = 0;
            parser.nextToken();
            for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                table.addColumn(name);
                store.startColumn();
                long count = 0;
                long digest = 0;
                parser.nextToken();
                for (String key = parser.nextName(); key != null; key = parser.nextName(), count++) {
                    digest = 0x100000001B3L * digest + key.hashCode();
                    parser.nextToken();
                    store.add(table.value().getBytes(UTF_8));
                }
                if (rows >= 0 && (count != rows || digest != keys)) {
                    throw TableException.ofColumn(
                            Kind.UNREADABLE,
                            name,
                            "The JSON holds an object for each column, but " + Text.quote(name)
                                    + " does not list the same rows as those before it. Send flat objects, one for each row.");
                }
                rows = count;
                keys = digest;
            }
            store.writeRows(rows, into);
        }
    }

    static void index(JsonParser parser, JsonRows table) {
        parser.nextToken();
        while (parser.nextName() != null) {
            parser.nextToken();
            table.row();
        }
    }

    /** Reads the forms that have their rows under "data". */
    static void data(JsonParser parser, JsonRows table, Orient orient) {
        parser.nextToken();
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            boolean array = parser.nextToken() == JsonToken.START_ARRAY;
            if (!array || key.equals("index")) {
                parser.skipChildren();
                continue;
            }
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                if (key.equals("columns")) {
                    table.addColumn(parser.currentToken().isScalarValue() ? parser.getString() : "");
                    parser.skipChildren();
                } else if (orient == Orient.SPLIT) {
                    table.arrayRow();
                } else {
                    table.row();
                }
            }
        }
    }
}
