package io.fsgd.store.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.fsgd.learn.State;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StateCodecTest {

    @Property(seed = "1", tries = 300)
    void everyStateComesBackUnchanged(@ForAll long seed) {
        State state = States.random(seed);

        assertThat(States.contents(StateCodec.decode(StateCodec.encode(state)))).isEqualTo(States.contents(state));
    }

    @Property(seed = "4", tries = 300)
    void packingLosesNoBitAndNeverTakesMoreRoom(@ForAll long seed) {
        State state = withDecimals(seed);
        byte[] packed = StateCodec.pack(state);

        assertThat(StateCodec.encode(StateCodec.decode(packed))).isEqualTo(StateCodec.encode(state));
        assertThat(packed.length).isLessThanOrEqualTo(StateCodec.size(state));
    }

    @Test
    void packsDecimalsInTheDocumentedLayout() {
        State state = new State().put("d", new double[] {0.5, -0.1, 0, 12.5, Math.PI, -0.0});
        String expected = "46534744 01 01 0164 0c 06 01 50 08 00 d107 07182d4454fb210940 070000000000000080 00000000";

        assertThat(StateCodec.pack(state)).isEqualTo(sealed(HexFormat.of().parseHex(expected.replace(" ", ""))));
    }

    @Property(seed = "5", tries = 1000)
    void nonsenseAmongPackedNumbersIsReadOrRefusedAndNothingElse(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = StateCodec.pack(new State().put("cells", decimals(random)));
        bytes[5 + random.nextInt(Math.min(20, bytes.length - 5))] = (byte) random.nextInt();

        Throwable thrown = catchThrowable(() -> StateCodec.decode(sealed(bytes)));

        assertThat(thrown == null || thrown instanceof StateFormatException)
                .as("%s", thrown)
                .isTrue();
    }

    @Test
    void writesTheDocumentedLayout() {
        State state = new State()
                .put("a", 2L)
                .put("b", 1.0)
                .put("c", "ß")
                .put("d", new double[] {-2.0})
                .putTexts("e", List.of("x"))
                .put("f", new State())
                .putChildren("g", List.of(new State()));
        String expected = "46534744 01 07 0161 01 0200000000000000 0162 02 000000000000f03f 0163 03 01df01"
                + " 0164 04 01 00000000000000c0 0165 05 01 0178 0166 06 00 0167 07 01 00 00000000";

        assertThat(StateCodec.encode(state)).isEqualTo(sealed(HexFormat.of().parseHex(expected.replace(" ", ""))));
    }

    @Property(seed = "2", tries = 300)
    void aFlippedBitOrALostEndIsNoticed(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = StateCodec.encode(States.random(seed));
        assertRefused(Arrays.copyOf(bytes, random.nextInt(bytes.length)), "damaged");

        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        assertRefused(bytes, "damaged");
    }

    @Property(seed = "3", tries = 3000)
    void nonsenseUnderAValidChecksumIsReadOrRefusedAndNothingElse(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = StateCodec.encode(States.random(seed));
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            bytes[5 + random.nextInt(Math.min(60, bytes.length - 5))] = (byte) random.nextInt();
        }

        Throwable thrown = catchThrowable(() -> StateCodec.decode(sealed(bytes)));

        assertThat(thrown == null || thrown instanceof StateFormatException)
                .as("%s", thrown)
                .isTrue();
    }

    @Test
    void aLaterFormatIsNamed() {
        byte[] bytes = StateCodec.encode(new State());
        bytes[4] = 2;

        assertRefused(sealed(bytes), "format version 2, and this release reads 1");
    }

    @Test
    void endlessNestingIsRefused() {
        String nested = "4653474401" + "010006".repeat(100_000) + "00" + "00000000";

        assertRefused(sealed(HexFormat.of().parseHex(nested)), "nested too deeply");
    }

    private static State withDecimals(long seed) {
        Random random = new Random(seed);
        return States.random(seed).put("cells", decimals(random)).put("last", decimals(random));
    }

    /** Numbers of every magnitude and of up to eleven places, and among them some that are no decimals. */
    private static double[] decimals(Random random) {
        double[] others = {-0.0, Double.NaN, Math.E, 0x1p52, 1 - 0x1p52, 1e300, Double.MIN_VALUE};
        int places = 1 + random.nextInt(12);
        double[] numbers = new double[random.nextInt(300)];
        Arrays.setAll(
                numbers,
                i -> random.nextInt(10) == 0
                        ? others[random.nextInt(others.length)]
                        : (double) (random.nextLong() >> (8 + random.nextInt(56)))
                                / Math.pow(10, random.nextInt(places)));
        return numbers;
    }

    private static void assertRefused(byte[] bytes, String reason) {
        assertThatExceptionOfType(StateFormatException.class)
                .isThrownBy(() -> StateCodec.decode(bytes))
                .withMessageContaining(reason);
    }

    private static byte[] sealed(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - 4);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.length - 4, (int) crc.getValue());
        return bytes;
    }
}
