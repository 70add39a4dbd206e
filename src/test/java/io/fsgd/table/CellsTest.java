package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.learn.Rows;
import io.fsgd.table.Schema.Purpose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellsTest {
    private static String column(String... cells) {
        StringBuilder csv = new StringBuilder("x,y\n");
        for (String cell : cells) {
            csv.append('"').append(cell).append("\",0\n");
        }
        return csv.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    +.5|0.5
                    5.|5
                    1E-3|0.001
                    1,5E+03|1500
                    1,234,567.5|1234567.5
                    1.234.567|1234567
                    12,34,567|1234567
                    1'234.5|1234.5
                    1 234,5|1234.5
                    0,123|0.123
                    −2.5|-2.5
                    (2.5)|-2.5
                    2.5-|-2.5
                    -$1,200.50|-1200.5
                    3,5 €|3.5
                    12.3%|0.123
                    １２|12
                    TRUE|1
                    """)
    void numbersAreReadAsPeopleWriteThem(String cell, String value) {
        assertThat(Reading.of("x").read(column(cell)).rows()).containsExactly(value + "|0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "NA", "N/A", "n/a", "NaN", "null", "NULL", "None", "?", "#N/A"})
    void wordsForNothingAreMissingNumbersAndTimes(String cell) {
        assertThat(Reading.of("x").read(column(cell)).rows()).containsExactly("-|0");
        assertThat(Reading.of("x:timestamp").read(column(cell)).rows()).containsExactly("-|0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "abc",
                "1e999",
                "Infinity",
                "1.2.3",
                "1,23,4",
                "12 5",
                "5 kg",
                "0x10",
                "1f",
                "1e",
                "--1",
                "#DIV/0!"
            })
    void aBadNumberIsRefusedWithItsRowColumnAndValue(String cell) {
        TableException refusal = Reading.of("x").refusal(column("1", cell));
        assertThat(refusal.kind().status()).isEqualTo(422);
        assertThat(refusal.row()).isEqualTo(2);
        assertThat(refusal.column()).isEqualTo("x");
        assertThat(refusal.value()).isEqualTo(cell);
        assertThat(refusal).hasMessage("Row 2 (line 3), column 'x': found '" + cell + "', expected a finite number.");
    }

    @Test
    void aMarkBeforeThreeDigitsIsSettledByOtherNumbersOrAskedFor() {
        Reading reading = Reading.of("x");
        assertThat(reading.read("x,y\n1.234,0\n").rows()).containsExactly("1.234|0");
        assertThat(reading.read(column("1,234", "0.5")).rows()).containsExactly("1234|0", "0.5|0");
        assertThat(reading.read(column("1,234", "0,5")).rows()).containsExactly("1.234|0", "0.5|0");
        assertThat(reading.read("x;y\n1.234;0,5\n").rows()).containsExactly("1234|0.5");
        assertThat(reading.read("x;y\n1.234;0.5\n").rows()).containsExactly("1.234|0.5");
        assertThat(reading.refusal("x;y\n1.234;1\n").parameter()).isEqualTo("decimal");
        assertThat(reading.refusal(column("7", "1,234")).row()).isEqualTo(2);
        assertThat(reading.refusal(column("1.234", "5.678", "1,5")).parameter()).isEqualTo("decimal");
        assertThat(reading.refusal(column("1.5", "2.5", "1,5")).value()).isEqualTo("1,5");
        assertThat(reading.with("decimal", "point").read(column("1,234")).rows())
                .containsExactly("1234|0");
        assertThat(reading.with("decimal", "comma").read(column("1,234")).rows())
                .containsExactly("1.234|0");
    }

    @Test
    void aJsonNumberIsNeverReadInANotation() {
        assertThat(Reading.of("x")
                        .with("decimal", "comma")
                        .read("{\"x\": 1.234, \"y\": \"1.234\"}")
                        .rows())
                .containsExactly("1.234|1234");
    }

    @Test
    void levelsAreTheSameInJsonAndCsv() {
        Reading reading = Reading.of("x:categorical");
        assertThat(reading.read(column("1", "1.0", "01", "2.50", "TRUE", "None", "NA", "12E3", ""))
                        .rows())
                .containsExactly("1|0", "1|0", "01|0", "2.5|0", "true|0", "None|0", "NA|0", "12E3|0", "-|0");
        assertThat(reading.read("{\"x\":1,\"y\":0}{\"x\":1.0,\"y\":0}{\"x\":true,\"y\":0}{\"x\":null,\"y\":0}{\"y\":0}")
                        .rows())
                .containsExactly("1|0", "1|0", "true|0", "-|0", "-|0");
        assertThat(reading.read("x;y\n2,5;0\n").rows()).containsExactly("2.5|0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    2024-01-31|2024-01-31T00:00
                    2024-01-31 08:30|2024-01-31T08:30
                    2024-01-31T08:30:15.250Z|2024-01-31T08:30:15.250
                    2024-01-31T08:30:00+11:00|2024-01-31T08:30
                    2024-01-31 08:30:00 -0500|2024-01-31T08:30
                    2024-01-31T08:30+01:00[Europe/Paris]|2024-01-31T08:30
                    2024-01-31T24:00:00|2024-02-01T00:00
                    20240131T083000|2024-01-31T08:30
                    20240131|2024-01-31T00:00
                    2024/1/31|2024-01-31T00:00
                    2024-02|2024-02-01T00:00
                    31/01/2024 8:30|2024-01-31T08:30
                    1/31/2024 12:05:00 AM|2024-01-31T00:05
                    31.01.2024|2024-01-31T00:00
                    31-Jan-24|2024-01-31T00:00
                    January 31st, 2024 8pm|2024-01-31T20:00
                    Wed, 31 Jan 2024 08:30:00 GMT|2024-01-31T08:30
                    """)
    void timesAreTheWallClockAsWritten(String cell, String time) {
        assertThat(Reading.of("x:timestamp").read(column(cell)).rows()).containsExactly(time + "|0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"2023-02-29", "2024-13-01", "2024-01-31T25:00:00", "2024-01-31 soon", "31 Foo 2024", "45322"})
    void anImpossibleTimeIsRefused(String cell) {
        assertThat(Reading.of("x:timestamp").refusal(column(cell)).value()).isEqualTo(cell);
    }

    @Test
    void aZoneConvertsTimesThatHaveAnOffset() {
        assertThat(Reading.of("x:timestamp")
                        .inZone("x", "America/New_York")
                        .read(column("2024-01-31T13:00:00Z", "2024-07-31T15:00:00+02:00", "2024-07-31T15:00:00"))
                        .rows())
                .containsExactly("2024-01-31T08:00|0", "2024-07-31T09:00|0", "2024-07-31T15:00|0");
    }

    @ParameterizedTest
    @CsvSource({"seconds,1706702400", "millis,1706702400000", "excel,45322.5"})
    void numbersAreTimesOnceTheirEpochIsGiven(String epoch, String cell) {
        assertThat(Reading.of("x:timestamp").refusal(column(cell)).parameter()).isEqualTo("epoch");
        assertThat(Reading.of("x:timestamp")
                        .with("epoch", epoch)
                        .read(column(cell))
                        .rows())
                .containsExactly("2024-01-31T12:00|0");
    }

    @Test
    void theOrderOfDayAndMonthIsSettledByTheColumnOrAskedFor() {
        Reading reading = Reading.of("x:timestamp").with("onError", "skip");
        assertThat(reading.read(column("01/02/2024", "13/02/2024")).rows()).startsWith("2024-02-01T00:00|0");
        assertThat(reading.read(column("01/02/2024", "02/13/2024")).rows()).startsWith("2024-01-02T00:00|0");
        assertThat(reading.refusal(column("01/01/2024", "01/02/2024")).row()).isEqualTo(2);
        assertThat(reading.refusal(column("13/02/2024", "02/13/2024")).parameter())
                .isEqualTo("dateOrder");
        assertThat(reading.refusal(column("24/01/31"))).hasMessageContaining("ymd");
        assertThat(reading.with("dateOrder", "ymd").read(column("24/01/31")).rows())
                .containsExactly("2024-01-31T00:00|0");
        assertThat(reading.with("dateOrder", "mdy").read(column("01/02/2024")).rows())
                .containsExactly("2024-01-02T00:00|0");
    }

    @Test
    void rowsWithNoTargetAreSkippedAndBadRowsOnlyOnRequest() {
        String csv = "x,y\n1,\n2,NA\nbad,3\n4,0\n";
        assertThat(Reading.of("x").refusal(csv).row()).isEqualTo(3);
        Reading.Result result = Reading.of("x").with("onError", "skip").read(csv);
        assertThat(result.rows()).containsExactly("4|0");
        assertThat(result.skipped()).isEqualTo(3);
        assertThat(result.warnings())
                .containsExactly(
                        "Skipped 2 rows with no value for the target 'y'.",
                        "Skipped 1 row that could not be read. Row 3 (line 4), column 'x': found 'bad', expected a"
                                + " finite number.");
    }

    @Test
    void aTargetOutsideTheDomainOrANegativeWeightNamesItsRow() {
        Reading reading = Reading.of("x");
        reading.loss = "poisson";
        reading.weight = "w";
        assertThat(reading.refusal("x,w,y\n1,1,0\n1,1,-1\n")).hasMessageStartingWith("Row 2 (line 3), column 'y'");
        assertThat(reading.refusal("x,w,y\n1,0,0\n1,-1,1\n")).hasMessageStartingWith("Row 2 (line 3), column 'w'");
        assertThat(reading.refusal("{\"x\":1,\"y\":1}")).hasMessageContaining("found no value, expected a weight");
    }

    @Test
    void weightAndOffsetFollowTheFeaturesUntilTheBatchIsClosed() {
        Reading reading = Reading.of("x");
        reading.weight = "w";
        reading.offset = "o";
        double[] cells = new double[2 + Rows.EXTRA];
        Batch batch = reading.batch("o,w,y,x\n4,3,2,1\n".getBytes(UTF_8));
        batch.read(0, cells, 1);
        assertThat(cells).containsExactly(0, 1, 2, 3, 4, Double.NaN);
        batch.close();
        assertThatThrownBy(() -> batch.read(0, cells, 0)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void classesAreZeroAndOneOrNeedAPositiveClass() {
        Reading reading = Reading.of("x");
        reading.loss = "logistic";
        assertThat(reading.read("x,y\n1,1.0\n2,FALSE\n3,True\n4,NA\n").rows()).containsExactly("1|1", "2|0", "3|1");
        assertThat(reading.refusal("x,y\n1,yes\n")).hasMessageContaining("positiveClass");
        reading.positiveClass = "yes";
        Reading.Result result = reading.read("x,y\n1,Yes\n2,no\n3,None\n4,\n");
        assertThat(result.rows()).containsExactly("1|1", "2|0", "3|0");
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("all of 'no', 'None' count as negative"));
    }

    @Test
    void rowsToPredictNeedNoTargetAndKeepTheirIds() {
        Reading reading = Reading.of("x");
        reading.purpose = Purpose.PREDICTIONS;
        assertThat(reading.read("[{}, {\"x\": null}, {\"x\": NaN}, {\"x\": 1}]").rows())
                .containsExactly("-|-", "-|-", "-|-", "1|-");
        reading.id = "key";
        Reading.Result result = reading.read("key,x,y\n007,1,oops\n7.10,,\n8.0,3,\n");
        assertThat(result.rows()).containsExactly("1|-", "-|-", "3|-");
        assertThat(result.ids()).containsExactly("007", "7.10", "8");
        assertThat(result.warnings()).isEmpty();
        assertThat(reading.refusal("key,x\n,1\n")).hasMessageContaining("expected an id");
        assertThat(reading.with("onError", "skip").refusal("key,x\n1,1\n").parameter())
                .isEqualTo("onError");
    }

    @Test
    void labelsAreIdsAndTargets() {
        Reading reading = Reading.of("x");
        reading.purpose = Purpose.LABELS;
        Reading.Result result = reading.read("order,y\na,0\nb,\nc,2\n");
        assertThat(result.rows()).containsExactly("0", "2");
        assertThat(result.ids()).containsExactly("a", "c");
        assertThat(reading.read("{\"note\": \"n\", \"id\": 5, \"y\": 1}").ids()).containsExactly("5");
        assertThat(reading.refusal("a,b,y\n1,2,3\n")).hasMessageContaining("The id 'id'");
    }

    @Test
    void aNestedValueIsRefusedOnlyWhereItIsUsed() {
        String json = "{\"x\": 1, \"tags\": [\"a\"], \"y\": 2}";
        assertThat(Reading.of().read(json).types()).containsExactly("x:numeric");
        assertThat(Reading.of("tags:categorical").refusal(json)).hasMessageContaining("rows are flat");
    }
}
