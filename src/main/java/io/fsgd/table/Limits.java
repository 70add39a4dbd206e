package io.fsgd.table;

/**
 * The most that one body may hold.
 *
 * @param bodyBytes its size after decompression
 * @param levels the distinct categories and ids, summed over its columns
 */
public record Limits(long bodyBytes, int columns, int cellBytes, int jsonDepth, int levels) {
    public static final Limits DEFAULT = new Limits(2L << 30, 2000, 32 << 10, 16, 500_000);

    public static final int ROW_BYTES = 1 << 20;

    /** The text of the distinct levels, which is held on the heap. */
    public static final int LEVEL_CHARS = 24 << 20;

    public Limits {
        if (bodyBytes < 1 || columns < 1 || cellBytes < 1 || jsonDepth < 2 || levels < 1) {
            throw new IllegalArgumentException("Every limit must be positive, and the JSON depth at least 2.");
        }
    }

    /** A cell takes at least two bytes as text, and eight as a double. */
    public long storedBytes() {
        return 4 * Math.min(bodyBytes, Long.MAX_VALUE / 4);
    }
}
