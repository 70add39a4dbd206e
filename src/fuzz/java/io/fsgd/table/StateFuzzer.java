package io.fsgd.table;

import io.fsgd.learn.State;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StateFormatException;
import io.fsgd.store.codec.StatePatch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/** The readers of stored states and patches. Their checksums are mended first, so that the fuzzer gets past them. */
public final class StateFuzzer {
    private static final State STATE = new State()
            .put("rows", 7L)
            .put("mean", 0.5)
            .put("name", "Köln")
            .put("sums", new double[] {1, 2, 3, Double.NaN})
            .putTexts("levels", List.of("a", "b"))
            .put("child", new State().put("x", 1.0))
            .putChildren("terms", List.of(new State().put("y", new double[20]), new State()));
    private static final byte[] STORED = StateCodec.encode(STATE);

    private StateFuzzer() {}

    static List<byte[]> seeds() {
        State later = new State()
                .put("rows", 8L)
                .put("sums", new double[] {1, 2, 4, Double.NaN, 5})
                .putTexts("levels", List.of("a", "b", "c"))
                .put("child", new State().put("x", 2.0))
                .putChildren(
                        "terms", List.of(new State().put("y", new double[21]), new State(), new State().put("z", "")));
        return List.of(STORED, StatePatch.between(STATE, later, StatePatch.checksum(STORED), 1 << 16));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length < 2 * Integer.BYTES) {
            return;
        }
        byte[] record = input.clone();
        int end = record.length - Integer.BYTES;
        CRC32C checksum = new CRC32C();
        checksum.update(record, 0, end);
        ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).putInt(end, (int) checksum.getValue());
        State state;
        try {
            state = StatePatch.replay(record[3] == 'P' ? List.of(STORED, record) : List.of(record));
        } catch (StateFormatException refusal) {
            return;
        }
        byte[] stored = StateCodec.encode(state);
        Fuzz.check(
                Arrays.equals(stored, StateCodec.encode(StateCodec.decode(stored))),
                "What was read can be stored and read again.");
        byte[] patch = StatePatch.between(STATE, state, StatePatch.checksum(STORED), 1 << 24);
        Fuzz.check(
                patch == null || Arrays.equals(stored, StateCodec.encode(StatePatch.replay(List.of(STORED, patch)))),
                "A patch leads to it.");
    }
}
