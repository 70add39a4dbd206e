package io.fsgd.table.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpoolTest {
    private final Random random = new Random(7);

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 100})
    void bytesComeBackWhereverTheyLieAndEveryBlockIsGivenBackOnce(int blocks) {
        Blocks stock = new Blocks((long) blocks * Blocks.BYTES);
        for (int size : new int[] {5 * Blocks.BYTES + 17, 3 * Blocks.BYTES, 100}) {
            byte[] bytes = new byte[size];
            random.nextBytes(bytes);
            Spool spool = new Spool(size, stock);
            for (int at = 0, count; at < size; at += count) {
                count = Math.min(size - at, 1 + random.nextInt(random.nextBoolean() ? 1000 : 3 * Blocks.BYTES));
                spool.write(bytes, at, count);
            }
            for (int i = 0; i < 20; i++) {
                int from = random.nextInt(size);
                int to = from + random.nextInt(size - from + 1);
                assertThat(Arrays.mismatch(spool.bytes(from, to - from), Arrays.copyOfRange(bytes, from, to)))
                        .isEqualTo(-1);
            }
            ByteBuffer whole = ByteBuffer.allocate(size);
            spool.blocks().forEach(whole::put);
            assertThat(Arrays.mismatch(whole.array(), bytes)).isEqualTo(-1);
            spool.close();
            spool.close();
        }
        for (int i = 0; i < blocks; i++) {
            assertThat(stock.borrow()).isNotNull();
        }
        assertThat(stock.borrow()).isNull();
    }
}
