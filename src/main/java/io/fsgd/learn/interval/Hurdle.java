package io.fsgd.learn.interval;

import io.fsgd.learn.State;

/**
 * What a prediction says about a target that is often exactly zero: the chance of a zero, and the typical logarithm of
 * the target over the prediction when it is not zero.
 *
 * <p>Both are kernel averages over bins of the prediction's logarithm. The bins wrap around, so that no range has to be
 * known; only predictions a factor of 10^10 apart share one.
 */
final class Hurdle {
    private static final int BINS = 96;
    private static final double BINS_PER_UNIT = 4;

    /** A bin's weight falls by this factor with each bin of distance, so the nearest rows decide even far away. */
    private static final double DECAY = 0.3;

    private static final int REACH = 12;

    // A bin is these three sums.
    private static final int ZEROS = 0;
    private static final int POSITIVES = 1;
    private static final int LOG_RATIOS = 2;
    private static final int WIDTH = 3;
    private static final double LIMIT = 1e30;

    private final double[] sums;

    /** Whether every target has been a whole number. */
    private boolean whole = true;

    Hurdle() {
        sums = new double[BINS * WIDTH];
    }

    Hurdle(State state) {
        sums = state.numbers("sums", BINS * WIDTH, -LIMIT, LIMIT);
        for (int at = 0; at < sums.length; at++) {
            State.require(at % WIDTH == LOG_RATIOS || sums[at] >= 0, "sums", "holds a count that is negative");
        }
        whole = state.flag("whole");
    }

    Hurdle(Hurdle other) {
        sums = other.sums.clone();
        whole = other.whole;
    }

    /** Learns from a row; {@code logRatio} is not used if the target is zero. */
    void add(double eta, double y, double logRatio, double cases) {
        int at = bin((long) Math.rint(position(eta)));
        double counted = Math.min(cases, (double) State.MAX_COUNT);
        whole &= y == Math.rint(y);
        sums[at + (y > 0 ? POSITIVES : ZEROS)] += counted;
        sums[at + LOG_RATIOS] += y > 0 ? counted * logRatio : 0;
    }

    /** Makes the rows so far count half as much as those to come. */
    void fade() {
        for (int at = 0; at < sums.length; at++) {
            sums[at] /= 2;
        }
    }

    /** Where no row is near, a zero is taken to be as likely as not. */
    double chanceOfZero(double eta) {
        double zeros = near(eta, ZEROS);
        double all = zeros + near(eta, POSITIVES);
        return all > 0 ? zeros / all : 0.5;
    }

    double typicalLogRatio(double eta) {
        double positives = near(eta, POSITIVES);
        return positives > 0 ? near(eta, LOG_RATIOS) / positives : 0;
    }

    boolean whole() {
        return whole;
    }

    State state() {
        return new State().put("whole", whole).put("sums", sums);
    }

    private double near(double eta, int sum) {
        double position = position(eta);
        long below = (long) Math.floor(position);
        double fraction = position - (double) below;
        double total = 0;
        double weight = 1;
        for (int distance = 0; distance < REACH; distance++, weight *= DECAY) {
            total += weight * (1 - fraction * (1 - DECAY)) * sums[bin(below - distance) + sum]
                    + weight * (DECAY + fraction * (1 - DECAY)) * sums[bin(below + 1 + distance) + sum];
        }
        return total;
    }

    private static double position(double eta) {
        return Math.max(-1e6, Math.min(eta, 1e6)) * BINS_PER_UNIT;
    }

    private static int bin(long position) {
        return Math.floorMod(position, BINS) * WIDTH;
    }
}
