package io.fsgd.store.codec;

import java.nio.ByteBuffer;

/**
 * Packs an array of numbers that have few decimal places, as those from a table mostly do, and loses no bit. Each is
 * stored as the whole number that gives it back when divided by a power of ten.
 *
 * <pre>
 * decimals = places:u8 cell*
 * cell     = 1 to 7 bytes   the lowest three bits count the bytes after the first; the rest is the whole number, zigzagged
 *          | 7 f64          any other number
 * </pre>
 */
final class Decimals {
    /** How far {@link #write} may reach past the room that the numbers would take unpacked. */
    static final int OVERRUN = 1 + Double.BYTES;

    private static final double[] SCALES = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    private static final int TAG_BITS = 3;
    private static final byte OTHER = (1 << TAG_BITS) - 1;

    /** With its sign and its tag, a whole number below this fits in seven bytes. */
    private static final double MOST_WHOLE = 0x1p52;

    /** The places are chosen from this many numbers at the start, which for most tables is several rows. */
    private static final int SAMPLE = 128;

    private Decimals() {}

    /** Writes the numbers if that saves room. If not, it returns false and the caller must rewind the buffer. */
    static boolean write(double[] numbers, ByteBuffer out) {
        long unpackedEnd = out.position() + (long) numbers.length * Double.BYTES;
        int places = places(numbers);
        double scale = SCALES[places];
        int at = out.put((byte) places).position();
        for (int i = 0; i < numbers.length && at < unpackedEnd; i++) {
            if (isWhole(numbers[i], scale)) {
                long whole = (long) Math.rint(numbers[i] * scale);
                long cell = ((whole << 1) ^ (whole >> 63)) << TAG_BITS;
                int more = (Long.SIZE - 1 - Long.numberOfLeadingZeros(cell | 1)) / Byte.SIZE;
                out.putLong(at, cell | more);
                at += 1 + more;
            } else {
                out.put(at, OTHER).putDouble(at + 1, numbers[i]);
                at += 1 + Double.BYTES;
            }
        }
        out.position(at);
        return at < unpackedEnd;
    }

    static double[] read(ByteBuffer in, int count) {
        int places = Byte.toUnsignedInt(in.get());
        if (places >= SCALES.length) {
            throw StateCodec.damaged("it holds numbers with too many decimal places");
        }
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            long cell = Byte.toUnsignedLong(in.get());
            int more = (int) (cell & OTHER);
            if (more == OTHER) {
                numbers[i] = in.getDouble();
                continue;
            }
            for (int k = 1; k <= more; k++) {
                cell |= Byte.toUnsignedLong(in.get()) << (k * Byte.SIZE);
            }
            long zigzag = cell >>> TAG_BITS;
            numbers[i] = (double) ((zigzag >>> 1) ^ -(zigzag & 1)) / SCALES[places];
        }
        return numbers;
    }

    /** The most places that any number of the sample needs, among those that some number of places suits. */
    private static int places(double[] numbers) {
        int most = 0;
        for (int i = 0; i < Math.min(SAMPLE, numbers.length); i++) {
            int places = 0;
            while (places < SCALES.length && !isWhole(numbers[i], SCALES[places])) {
                places++;
            }
            if (places < SCALES.length) {
                most = Math.max(most, places);
            }
        }
        return most;
    }

    /** Adding zero turns a negative zero into a plain one, as the way through a long does. */
    private static boolean isWhole(double number, double scale) {
        double whole = Math.rint(number * scale) + 0.0;
        return Math.abs(whole) < MOST_WHOLE
                && Double.doubleToRawLongBits(whole / scale) == Double.doubleToRawLongBits(number);
    }
}
