package io.fsgd.table.survey;

/** Counts different values to within about 2%, in fixed memory (HyperLogLog: Flajolet and others, 2007). */
final class Distinct {
    private static final int BITS = 11;
    private static final int SIZE = 1 << BITS;

    private byte[] ranks = {};

    void add(byte[] text, int from, int to) {
        long hash = 0;
        for (int at = from; at < to; at++) {
            hash = 0x100000001B3L * hash + text[at] + 1;
        }
        add(hash);
    }

    void add(long value) {
        long hash = (value + 1) * 0x9E3779B97F4A7C15L;
        hash = (hash ^ (hash >>> 30)) * 0xBF58476D1CE4E5B9L;
        hash = (hash ^ (hash >>> 27)) * 0x94D049BB133111EBL;
        raise((int) (hash >>> (Long.SIZE - BITS)), Long.numberOfLeadingZeros(hash << BITS) + 1);
    }

    void addAll(Distinct other) {
        for (int bucket = 0; bucket < other.ranks.length; bucket++) {
            raise(bucket, other.ranks[bucket]);
        }
    }

    private void raise(int bucket, int rank) {
        if (ranks.length == 0) {
            ranks = new byte[SIZE];
        }
        ranks[bucket] = (byte) Math.max(ranks[bucket], rank);
    }

    long estimate() {
        if (ranks.length == 0) {
            return 0;
        }
        double sum = 0;
        int empty = 0;
        for (byte rank : ranks) {
            sum += Math.scalb(1.0, -rank);
            empty += rank == 0 ? 1 : 0;
        }
        double raw = 0.7213 * SIZE * SIZE / sum;
        return Math.round(raw < 2.5 * SIZE && empty > 0 ? SIZE * StrictMath.log((double) SIZE / empty) : raw);
    }
}
