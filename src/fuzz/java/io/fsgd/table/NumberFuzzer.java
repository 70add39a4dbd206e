package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.table.ReadOptions.DateOrder;
import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.text.Cells;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Numbers;
import io.fsgd.table.value.Timestamps;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.regex.Pattern;

/** Both readers of numbers, and both readers of ISO times, against the JDK. */
public final class NumberFuzzer {
    private static final Pattern PLAIN = Pattern.compile("[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");

    private NumberFuzzer() {}

    static List<byte[]> seeds() {
        return Fuzz.utf8(
                "-0.1",
                "9007199254740993",
                "1.7976931348623157e308",
                "4.9E-324",
                "123456789.123456789",
                "($1,234.50)",
                "2,5 Mio. €",
                "12.5%",
                "2024-02-29T23:59:59",
                "2024-01-31T08:30:00+01:00",
                "31.01.2024 08:00 - 31.01.2024 09:00",
                "Wed Jan 31 08:30:00 EST 2024",
                "2024年1月31日 8時30分",
                "2025-W01",
                "20240131:0830");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String text = Text.clean(new String(input, UTF_8));
        double point = Numbers.parse(text, Decimal.POINT);
        double comma = Numbers.parse(text, Decimal.COMMA);
        Fuzz.check(!Double.isInfinite(point) && !Double.isInfinite(comma), "A number is finite.");
        if (text.length() <= Cells.NUMBER_LENGTH && PLAIN.matcher(text).matches()) {
            double expected = Double.isFinite(Double.parseDouble(text)) ? Double.parseDouble(text) : Double.NaN;
            Fuzz.check(Double.compare(point, expected) == 0, "A decimal point is read as the JDK reads it.");
            Fuzz.check(
                    Double.compare(Numbers.parse(text.replace('.', ','), Decimal.COMMA), expected) == 0,
                    "So is a decimal comma.");
        }
        byte[] line = (text.replace('"', ' ') + "\n").getBytes(UTF_8);
        Records records = new Records((byte) ';', false, Limits.DEFAULT);
        records.reset(line, line.length);
        while (records.next()) {
            checkPlain(records, 0);
        }
        checkTime(text);
    }

    /** A cell that the tokenizer has read as a number has the JDK's value, to the bit. */
    static void checkPlain(Records records, int cell) {
        if ((records.shape(cell) & (Shape.EMPTY | Shape.TEXT)) == 0) {
            double expected = Double.parseDouble(records.text(cell).replace(',', '.'));
            Fuzz.check(Double.compare(records.values[cell], expected) == 0, "The tokenizer's number is the JDK's.");
        }
    }

    private static void checkTime(String text) {
        Timestamps.parse(text, DateOrder.YMD, ZoneId.of("Europe/Paris"));
        Timestamps.timeOfDay(text);
        double parsed = Timestamps.parse(text, DateOrder.DMY, null);
        byte[] bytes = text.getBytes(UTF_8);
        double quick = Timestamps.iso(bytes, 0, bytes.length, true);
        Fuzz.check(Double.isNaN(quick) || quick == parsed, "The two readers of times agree.");
        if (text.length() == Timestamps.ISO_LOCAL_LENGTH) {
            try {
                LocalDateTime expected = LocalDateTime.parse(text);
                boolean inRange = expected.getYear() >= 1 && expected.getYear() <= 9999;
                Fuzz.check(
                        !inRange || parsed == (double) expected.toEpochSecond(ZoneOffset.UTC),
                        "An ISO time is the JDK's.");
            } catch (DateTimeParseException expected) {
                // We read more spellings than the JDK does.
            }
        }
    }
}
