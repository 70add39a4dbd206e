package io.fsgd.learn.interval;

import io.fsgd.learn.State;

/** The distribution of errors in units of their expected size, in bins that widen away from zero. */
final class ErrorHistogram {
    /** Bins are cut on the bits of {@code KNEE + |z|}: sixteen to an octave, for nine octaves. */
    private static final double KNEE = 0.25;

    private static final long KNEE_BITS = Double.doubleToRawLongBits(KNEE);
    private static final int SHIFT = 48;
    private static final int SIDE = 144;

    private final double[] counts;

    ErrorHistogram() {
        counts = new double[2 * SIDE];
    }

    ErrorHistogram(State state) {
        counts = state.numbers("errors", 2 * SIDE, 0, State.MAX_COUNT);
    }

    ErrorHistogram(ErrorHistogram other) {
        counts = other.counts.clone();
    }

    void add(double z, double cases) {
        int bin = (int) Math.min(SIDE - 1, (Double.doubleToRawLongBits(KNEE + Math.abs(z)) - KNEE_BITS) >> SHIFT);
        int at = z < 0 ? SIDE - 1 - bin : SIDE + bin;
        counts[at] = Math.min(counts[at] + cases, (double) State.MAX_COUNT);
    }

    /** Makes the errors so far count half as much as those to come. */
    void fade() {
        for (int bin = 0; bin < counts.length; bin++) {
            counts[bin] /= 2;
        }
    }

    double total() {
        double total = 0;
        for (double count : counts) {
            total += count;
        }
        return total;
    }

    /** The error below which this share of all lie; 0 if there are none. */
    double quantile(double share) {
        double left = share * total();
        double last = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            if (counts[bin] > 0) {
                if (left <= counts[bin]) {
                    return edge(bin) + (edge(bin + 1) - edge(bin)) * left / counts[bin];
                }
                left -= counts[bin];
                last = edge(bin + 1);
            }
        }
        return last;
    }

    void save(State state) {
        state.put("errors", counts);
    }

    private static double edge(int bin) {
        double size = Double.longBitsToDouble(KNEE_BITS + ((long) Math.abs(bin - SIDE) << SHIFT)) - KNEE;
        return bin < SIDE ? -size : size;
    }
}
