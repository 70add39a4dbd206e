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
