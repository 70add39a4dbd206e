package io.fsgd.learn.kernel;

/**
 * A seeded permutation of {@code 0 .. size - 1} that takes no memory, so a batch of any size can be shuffled.
 *
 * <p>It is a Feistel network on the next power of two, applied again until the result is in range.
 */
public final class Shuffle {
    private static final int ROUNDS = 3;

    private final int size;
    private final int lowBits;
    private final int lowMask;
    private final int highMask;
    private final long key;

    public Shuffle(int size, long seed) {
        this.size = size;
        int bits = Math.max(2, Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, size - 1)));
        lowBits = bits / 2;
        lowMask = (1 << lowBits) - 1;
        highMask = (1 << (bits - lowBits)) - 1;
        key = hash(seed);
    }

    /** Scatters a counter over all 64 bits, as the SplitMix64 generator does. */
    public static long hash(long counter) {
        long z = (counter + 1) * 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** The item that comes at this turn. */
    public int at(int turn) {
        int item = turn;
        do {
            int low = item & lowMask;
            int high = item >>> lowBits;
            for (int round = 0; round < ROUNDS; round++) {
                high ^= scatter(low, 2 * round) & highMask;
                low ^= scatter(high, 2 * round + 1) & lowMask;
            }
            item = high << lowBits | low;
        } while (item >= size);
        return item;
    }

    private int scatter(int half, int round) {
        long z = (half + Long.rotateLeft(key, 11 * round)) * 0x9e3779b97f4a7c15L;
        return (int) (((z ^ (z >>> 32)) * 0xbf58476d1ce4e5b9L) >>> 40);
    }

    /** A number from 0 up to 1 that looks random, and depends on the seed alone. */
    public static double uniform(long seed) {
        return (double) (hash(seed) >>> 11) * 0x1p-53;
    }
}
