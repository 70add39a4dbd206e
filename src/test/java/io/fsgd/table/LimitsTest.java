package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.table.TableException.Kind;
import org.junit.jupiter.api.Test;

class LimitsTest {
    private static Reading limited(String... features) {
        Reading reading = Reading.of(features);
        reading.limits = new Limits(1000, 3, 20, 3, 4);
        return reading;
    }

    @Test
    void theBodyIsMeasuredAfterDecompression() {
        String full = "x,y\n" + "1,2\n".repeat(249);
        assertThat(limited("x").read(Reading.gzip(full.getBytes(UTF_8))).rows()).hasSize(249);
        assertThat(limited("x").refusal(full + "\n").kind()).isEqualTo(Kind.TOO_LARGE);
        assertThat(limited("x")
                        .refusal(Reading.gzip((full + "\n").getBytes(UTF_8)))
                        .kind())
                .isEqualTo(Kind.TOO_LARGE);
    }

    @Test
    void columnsAreLimitedButEmptyOnesAtTheEndDoNotCount() {
        assertThat(limited().read("a,b,y,,,\n1,2,3,,,\n").rows()).containsExactly("1|2|3");
        assertThat(limited().refusal("y,a,b,c\n1,2,3,4\n")).hasMessageContaining("limit of 3 columns");
        assertThat(limited().refusal("{\"y\":1,\"a\":1}{\"b\":1,\"c\":1}")).hasMessageContaining("limit of 3 columns");
    }

    @Test
    void cellsAndRowsAreLimited() {
        assertThat(limited().read("c,y\n" + "a".repeat(20) + ",1\n").rows()).hasSize(1);
        assertThat(limited().refusal("c,y\n" + "a".repeat(21) + ",1\n")).hasMessageContaining("limit of 20 bytes");
        assertThat(limited().refusal("{\"y\":1,\"c\":\"" + "a".repeat(21) + "\"}"))
                .hasMessageContaining("20 bytes");
        assertThat(Reading.of("x").refusal("x,y\n1,2\n\"" + "3,4\n".repeat(1 << 19)))
                .hasMessageStartingWith("Row 2 (line 3): the row is longer than the limit");
        assertThat(Reading.of("x").refusal("x".repeat(2 << 20))).hasMessageContaining("longer than the limit");
    }

    @Test
    void jsonDepthIsLimited() {
        assertThat(limited("x").read("{\"x\":1,\"y\":1,\"z\":[[]]}").rows()).hasSize(1);
        assertThat(limited("x").refusal("{\"x\":1,\"y\":1,\"z\":[[[]]]}")).hasMessageContaining("3 levels of nesting");
    }

    @Test
    void categoriesAreLimitedAndTheWidestColumnIsNamed() {
        Reading reading = limited("a:categorical", "b:categorical");
        assertThat(reading.read("a,b,y\nk,p,1\nk,q,1\nk,r,1\n").rows()).hasSize(3);
        assertThat(reading.refusal("a,b,y\nk,p,1\nk,q,1\nk,r,1\nk,s,1\n").column())
                .isEqualTo("b");
    }
}
