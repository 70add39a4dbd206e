package io.fsgd.table.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.table.Limits;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private final Random random = new Random(1);

    private String digits(int count) {
        return random.ints(count, 0, 10).mapToObj(String::valueOf).collect(Collectors.joining());
    }

    /** The lengths straddle the eight bytes that are read at once. The reference is the JDK's parser. */
    @Test
    void plainNumbersOfEveryLengthAreCorrectlyRounded() {
        Records records = new Records((byte) ',', false, Limits.DEFAULT);
        for (int i = 0; i < 20_000; i++) {
            String number = (random.nextBoolean() ? "-" : "")
                    + digits(1 + random.nextInt(9))
                    + (i % 5 == 0 ? "" : "." + digits(random.nextInt(9)))
                    + (i % 7 == 0 ? "E-2" : i % 11 == 0 ? "e3" : "");
            byte[] line = (number + ",0.5\n").getBytes(US_ASCII);
            records.reset(line, line.length);

            assertThat(records.next()).isTrue();
            assertThat(records.count).isEqualTo(2);
            assertThat(records.shape(0)).as(number).isNotIn(Shape.TEXT, Shape.EMPTY);
            assertThat(records.values[0]).as(number).isEqualTo(Double.parseDouble(number));
            assertThat(records.values[1]).isEqualTo(0.5);
        }
    }

    @Test
    void aShortNumberThatGoesOnAsSomethingElseIsText() {
        byte[] line = "1.2.3,1.5x,1.5e,1.5:\n".getBytes(US_ASCII);
        Records records = new Records((byte) ',', false, Limits.DEFAULT);
        records.reset(line, line.length);

        assertThat(records.next()).isTrue();
        assertThat(records.shapes).startsWith(Shape.TEXT, Shape.TEXT, Shape.TEXT, Shape.TEXT);
    }
}
