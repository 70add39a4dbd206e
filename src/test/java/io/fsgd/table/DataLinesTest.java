package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.table.Schema.Purpose;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines that are not data are left out with a warning, and lines that only look odd are kept. */
class DataLinesTest {
    private static final String HEADER = "region,x,y\n";

    private static String rows(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "ab".charAt(i % 2) + "," + i + ",10\n")
                .collect(Collectors.joining());
    }

    static Stream<Arguments> framed() {
        return IntStream.of(30, 3000).boxed().flatMap(count -> {
            String sums = (long) count * (count - 1) / 2 + "," + 10 * count + "\n";
            return Stream.of(
                            List.of("", "Total," + sums + "Source: our office,,\n"),
                            List.of("", "," + sums),
                            List.of("", "Total général," + sums),
                            List.of("", "全国," + sums),
                            List.of("All regions," + sums, ""),
                            List.of("Total," + sums, "Total," + sums),
                            List.of("", "Total," + sums + "Average,1,10\n"),
                            List.of("", "\nMade by our office\n"),
                            List.of("", "Made by our office, in Bonn\n* provisional\n"),
                            List.of("", ",,\nNotes:,,\n1,Estimated,\nRevised,in May,2024\n"),
                            List.of("", "Source: our office, 2024, 7"),
                            List.of("", "Disclaimer\nExported,2024-05-01\n\u001A"),
                            List.of("", "# end\n"),
                            List.of(",degC,kW\n", ""),
                            List.of("name,[m/s],-\n,Avg,Max\n", "(30 rows)\n"))
                    .map(frame -> Arguments.of(count, frame.get(0), frame.get(1)));
        });
    }

    @ParameterizedTest
    @MethodSource("framed")
    void unitsTotalsAndNotesAreLeftOutOnEveryRoute(int count, String above, String below) throws IOException {
        String csv = HEADER + above + rows(count) + below;
        Reading.Result result = Reading.of().read(csv);
        assertThat(result.rows())
                .isEqualTo(Reading.of().read(HEADER + rows(count)).rows());
        assertThat(result.skipped()).isZero();
        assertThat(result.warnings()).isNotEmpty().allMatch(warning -> warning.matches(".*[Ll]eft out.*"));
        assertThat(Reading.of().preview(csv.getBytes(UTF_8)).rows()).isEqualTo(count);
        Reading predictions = Reading.of("x");
        predictions.purpose = Purpose.PREDICTIONS;
        assertThat(predictions.read(csv).rows()).hasSize(count);
    }

    @Test
    void totalsAreFoundInAnyNotationAndWithNoLabelAtAll() {
        assertThat(Reading.of()
                        .read("c;x;y\n" + "a;900,5;1.000\n".repeat(10) + "Alle;9.005;10.000\n")
                        .rows())
                .hasSize(10);
        assertThat(Reading.of().read("x,y\n" + "2,3\n".repeat(20) + "40,60\n").rows())
                .hasSize(20);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c,x,y\na,1,1\nb,2,2\nc,3,3\n",
                "c,x,y\na,1,7\nb,1,5\nc,1,6\nd,3,4\n",
                "c,x,y\na,1,1\nb,2,2\nc,3,3\nd,4,4\nbig one,900,900\n",
                "c,x,y\na,1,1\nb,2,2\nNew York City,,3\n",
                "c,x,y\nNote: a,1,1\nNote: b,2,2\nNote: c,3,7\n",
                "c,x,y\n#1,1,1\n#2,2,2\n#3,3,7\n"
            })
    void rowsThatOnlyLookOddAreData(String csv) {
        Reading.Result result = Reading.of("c:categorical", "x").read(csv);
        assertThat(result.rows()).hasSize((int) csv.lines().count() - 1);
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aBadFirstOrLastRowIsStillRefused() {
        assertThat(Reading.of().refusal(HEADER + "a,warm,10\n" + rows(60)).row())
                .isEqualTo(1);
        assertThat(Reading.of()
                        .refusal(HEADER + rows(60) + "New York,warm,10\n")
                        .row())
                .isEqualTo(61);
        assertThat(Reading.of().refusal(HEADER + "a,degC,kW\n" + rows(60)).row())
                .isEqualTo(1);
    }

    @Test
    void theEndOfALongQuotedCellIsNoFooter() {
        String cell = "\"" + "Some words about it\n".repeat(1500) + "Source: here\"";
        Reading reading = Reading.of("x");
        assertThat(reading.read("x,y,text\n" + "1,2,a\n".repeat(20) + "3,4," + cell + "\n")
                        .rows())
                .hasSize(21);
    }

    @Test
    void rowsMayLackEmptyLastCellsButALoneSuspectIsRefused() throws IOException {
        Reading reading = Reading.of("x", "z");
        Reading.Result result = reading.read("y,x,z\n1,2,3\n4,5\n6,7,8\n");
        assertThat(result.rows()).containsExactly("2|3|1", "5|-|4", "7|8|6");
        assertThat(result.warnings()).singleElement().asString().contains("first on line 3");
        assertThat(reading.preview("y,x,z\n1,2,3\n4,5\n".getBytes(UTF_8)).rows())
                .isEqualTo(2);
        assertThat(reading.refusal("y,x,z\n1,2,3\n4,5")).hasMessageContaining("found 2 cells");
        assertThat(reading.refusal("x,z,y\n1,2,3\n4,5\n6,7,8\n")).hasMessageContaining("found 2 cells", "onError=skip");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"c\" \"x\" \"y\"\n\"1\" \"a, \\\"b\\\"\" 1.234 2\n\"7\" \"d\" NA 3\n",
                "\"c\"\t\"x\"\t\"y\"\n\"Fiat\"\t\"a, \"\"b\"\"\"\t1.2340\t2\n\"Audi\"\t\"d\"\tNA\t3\n",
                "# c    x   y\n  \"a, \"\"b\"\"\"  1.234   2\n  d  nan   3\n"
            })
    void tablesOfRAndNumPyAreRead(String text) throws IOException {
        assertThat(Reading.of().read(text).rows()).containsExactly("a, \"b\"|1.234|2", "d|-|3");
        assertThat(Reading.of().preview(text.getBytes(UTF_8)).columns())
                .map(Preview.Column::name)
                .containsExactly("c", "x", "y");
    }

    @Test
    void aTimestampOfRIsOneCell() {
        assertThat(Reading.of()
                        .read("\"t\" \"y\"\n\"1\" 2024-01-31 08:30:00 1\n")
                        .rows())
                .containsExactly("2024-01-31T08:30|1");
    }

    @Test
    void aStrayCommaInEveryRowIsNotTakenForRowNames() {
        assertThat(Reading.of("x").refusal("x,y\n4,5,2\n7,5,3\n9,5,4\n")).hasMessageContaining("found 3 cells");
    }
}
