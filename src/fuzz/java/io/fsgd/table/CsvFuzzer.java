package io.fsgd.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.fsgd.table.text.Boundaries;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The tokenizer against FastCSV on well-formed text, and against itself wherever a text is cut into chunks. */
public final class CsvFuzzer {
    private static final String CELL = "(?:\"(?:[^\"]++|\"\")*+\"|[^\"D\r\n]*+)";
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    private static final List<Pattern> WELL_FORMED = DELIMITERS.stream()
            .map(mark -> Pattern.compile((CELL + "(?:[D\r\n]" + CELL + ")*+").replace('D', mark)))
            .toList();

    private CsvFuzzer() {}

    static List<byte[]> seeds() {
        return Fuzz.utf8("0a,\"b,\"\"c\"\r\n-1.5,2e3,007\n\n,\"x\ny\"\r", "1a;1,5; \"b\" ;1234567890123456789\n");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length == 0) {
            return;
        }
        int choice = input[0] & 3;
        char delimiter = DELIMITERS.get(choice);
        String csv = new String(input, 1, input.length - 1, ISO_8859_1) + "\n";
        byte[] bytes = csv.getBytes(UTF_8);
        boolean wellFormed = WELL_FORMED.get(choice).matcher(csv).matches();
        List<List<String>> rows;
        try {
            rows = rows(bytes.clone(), delimiter);
        } catch (Fault fault) {
            Fuzz.check(!wellFormed, "Well-formed text is split.");
            return;
        }
        if (wellFormed) {
            List<List<String>> expected = new ArrayList<>();
            for (CsvRecord record : CsvReader.builder()
                    .fieldSeparator(delimiter)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .ofCsvRecord(csv)) {
                keep(record.getFields().stream().map(Text::clean).toList(), expected);
            }
            Fuzz.check(rows.equals(expected), "The cells are FastCSV's.");
        }
        int cut = Boundaries.last(bytes, 1 + (input[0] & 0xFF) * (bytes.length - 1) / 0xFF, (byte) delimiter);
        List<List<String>> parts = rows(Arrays.copyOf(bytes, cut), delimiter);
        parts.addAll(rows(Arrays.copyOfRange(bytes, cut, bytes.length), delimiter));
        Fuzz.check(rows.equals(parts), "A cut between records changes no cell.");
    }

    private static List<List<String>> rows(byte[] bytes, char delimiter) {
        Records records = new Records((byte) delimiter, false, Limits.DEFAULT);
        records.reset(bytes, bytes.length);
        List<List<String>> rows = new ArrayList<>();
        while (records.next()) {
            IntStream.range(0, records.count).forEach(cell -> NumberFuzzer.checkPlain(records, cell));
            keep(IntStream.range(0, records.count).mapToObj(records::text).toList(), rows);
        }
        return rows;
    }

    /** The two readers differ, by design, in which blank records they pass over. */
    private static void keep(List<String> row, List<List<String>> rows) {
        if (!row.stream().allMatch(String::isEmpty)) {
            rows.add(row);
        }
    }
}
