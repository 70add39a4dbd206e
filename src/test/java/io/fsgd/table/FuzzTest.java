package io.fsgd.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.fsgd.learn.Rows;
import io.fsgd.table.text.Records;
import io.fsgd.table.value.LevelNames;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Seeded random inputs. {@code -Dfuzz.scale=100} tries a hundred times as many. */
@Timeout(600)
class FuzzTest {
    private static final int SCALE = Integer.getInteger("fuzz.scale", 1);
    private static final String[] LINE_ENDS = {"\n", "\r\n", "\r"};
    private static final String[] PIECES = {
        ",",
        ";",
        "\t",
        "\"",
        "\"\"",
        "\n",
        "\r",
        " ",
        "-",
        ".",
        "e",
        "0",
        "99999999999999999999",
        "NA",
        "{",
        "}",
        "[",
        "]",
        ":",
        "\\",
        "\0",
        "ÿ",
        "Ã",
        "/",
        "T",
        "+",
        "%",
        "(",
        "sep=",
        "Total,",
        "y",
        "<",
        ">",
        "'",
        "13/"
    };

    private final Random random = new Random(20240131);

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String cell() {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(5); i > 0; i--) {
            text.append(pick("a", "ö", "1", "20", "-", ".", "e", ",", "\"", "\n", "\r\n", "\r", " ", ";"));
        }
        String cell = text.toString();
        boolean bare = random.nextBoolean() && cell.matches("(?! *\")[^,\r\n]*");
        return bare ? cell : '"' + cell.replace("\"", "\"\"") + '"';
    }

    private String csv(int rows, Supplier<String> row) {
        return IntStream.range(0, rows)
                .mapToObj(i -> row.get() + pick(LINE_ENDS))
                .collect(Collectors.joining());
    }

    @Test
    void theTokenizerAgreesWithFastCsv() {
        for (int run = 0; run < 2000 * SCALE; run++) {
            String csv = csv(4, () -> cell() + "," + cell() + ",k," + cell());
            byte[] bytes = csv.getBytes(UTF_8);
            Records records = new Records((byte) ',', false, Limits.DEFAULT);
            records.reset(bytes, bytes.length);
            for (CsvRecord expected : CsvReader.builder().ofCsvRecord(csv)) {
                assertThat(records.next()).isTrue();
                assertThat(IntStream.range(0, records.count).mapToObj(records::text))
                        .as(csv)
                        .isEqualTo(
                                expected.getFields().stream().map(String::strip).toList());
                assertThat(records.place().line()).as(csv).isEqualTo(expected.getStartingLineNumber());
            }
            assertThat(records.next()).isFalse();
        }
    }

    @Test
    void aFileOfManyChunksGivesFastCsvsRowsInOrderAndItsFirstFault() {
        String csv = "c,d,y\n" + csv(200_000, () -> cell() + "," + cell() + "," + random.nextInt(1000));
        List<String> expected = new ArrayList<>();
        long lastLine = 0;
        for (CsvRecord row : CsvReader.builder().ofCsvRecord(csv + "end,end,0")) {
            String level = LevelNames.of(row.getField(0).strip(), false);
            expected.add((level.isEmpty() ? "-" : level) + "|" + row.getField(2));
            lastLine = row.getStartingLineNumber();
        }
        Reading reading = Reading.of("c:categorical");
        assertThat(reading.read(csv).rows()).isEqualTo(expected.subList(1, expected.size() - 1));
        assertThat(reading.refusal(csv + "a,b,first\n" + "a,b,later\n".repeat(100_000)))
                .hasMessageStartingWith("Row 200001 (line " + lastLine + "), column 'y': found 'first'");
    }

    private String number() {
        double any = Double.longBitsToDouble(random.nextLong());
        return switch (random.nextInt(4)) {
            case 0 -> Double.toString(Double.isFinite(any) ? any : Double.MIN_VALUE);
            case 1 -> Double.toString(random.nextGaussian());
            case 2 ->
                BigDecimal.valueOf((1L << 53) + random.nextInt(9) - 4, random.nextInt(20))
                        .toPlainString();
            default ->
                BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(22))
                        .toPlainString();
        };
    }

    @Test
    void numbersAreCorrectlyRoundedInBothNotations() {
        List<String> numbers =
                IntStream.range(0, 50_000 * SCALE).mapToObj(i -> number()).toList();
        double[] expected = numbers.stream().mapToDouble(Double::parseDouble).toArray();
        String csv = numbers.stream().collect(Collectors.joining(";0\n", "x;y\n", ";0\n"));
        for (String text : List.of(csv, csv.replace('.', ','))) {
            try (Batch batch = Reading.of("x").batch(text.getBytes(UTF_8))) {
                double[] read = new double[batch.size() + Rows.EXTRA];
                for (int row = 0; row < batch.size(); row++) {
                    batch.read(row, read, row);
                }
                assertThat(Arrays.mismatch(read, expected)).isEqualTo(expected.length);
            }
        }
    }

    private String damaged(String text) {
        StringBuilder damaged = new StringBuilder(text);
        for (int i = random.nextInt(4); i >= 0; i--) {
            int at = random.nextInt(damaged.length() + 1);
            int end = random.nextInt(12) == 0 ? damaged.length() : at + random.nextInt(3);
            damaged.replace(at, end, random.nextInt(4) == 0 ? "" : pick(PIECES));
        }
        return damaged.toString();
    }

    /** Whether the body was read. Any exception but a refusal fails the test. */
    private boolean isRead(byte[] body) {
        Reading reading = random.nextBoolean() ? Reading.of() : Reading.of("x", "c:categorical", "t:timestamp");
        reading.loss = pick("squared", "logistic");
        try {
            return reading.with("onError", pick("refuse", "skip")).read(body).skipped() >= 0;
        } catch (TableException refusal) {
            return false;
        } catch (RuntimeException e) {
            throw new AssertionError(new String(body, ISO_8859_1), e);
        }
    }

    @Test
    void damagedTextIsReadOrRefusedButNeverCrashes() {
        String[] seeds = {
            "x,c,t,y\n1.5,a,2024-01-31T08:30:00+01:00,1\n-2e3,\"b,\"\"c\",2024-02-01,0\n3,a,1 Feb 2024 8pm,1\n",
            "Title\r\nx;c;t;y\r\n1.234,5;a;31.01.2024 08:30;1\r\n(2);2,5;01.02.2024;0\r\n",
            "[{\"x\":1.5e0,\"c\":\"a\\n\",\"t\":\"2024-01-31\",\"y\":1},{\"x\":null,\"n\":[{}],\"y\":true}]"
        };
        int runs = 10_000 * SCALE;
        int read = 0;
        for (int run = 0; run < runs; run++) {
            byte[] body = damaged(pick(seeds)).getBytes(ISO_8859_1);
            if (run % 50 == 0) {
                body = damaged(new String(Reading.gzip(body), ISO_8859_1)).getBytes(ISO_8859_1);
            }
            read += isRead(body) ? 1 : 0;
        }
        assertThat(read).isBetween(runs / 10, runs * 9 / 10);
    }

    @Test
    void aDamagedWorkbookIsReadOrRefusedButNeverCrashes() {
        int runs = 300 * SCALE;
        int read = 0;
        for (int run = 0; run < runs; run++) {
            Map<String, String> parts = Books.parts(Books.sheet("<c s='2'><f>1</f><v>45322.5</v></c>"));
            parts.compute(pick(parts.keySet().toArray(String[]::new)), (name, xml) -> damaged(xml));
            String zip = new String(Books.zip(parts), ISO_8859_1);
            read += isRead((run % 4 == 0 ? damaged(zip) : zip).getBytes(ISO_8859_1)) ? 1 : 0;
        }
        assertThat(read).isBetween(1, runs - 1);
    }
}
