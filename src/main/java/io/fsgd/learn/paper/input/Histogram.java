package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;

/**
 * Where on [0, 1] a feature's rows have fallen. Each bin knows its mean, so that a feature with a few distinct values
 * is summarised exactly.
 */
public final class Histogram {
    public static final int BINS = 64;
    /** Puts position 1 in the last bin. */
    private static final double JUST_UNDER_BINS = Math.nextDown((double) BINS);

    private final double[] weights;
    private final double[] sums;
    private double low = 1;
    private double high = 0;

    Histogram() {
        this(new double[BINS], new double[BINS]);
    }

    private Histogram(double[] weights, double[] sums) {
        this.weights = weights;
        this.sums = sums;
    }

    static Histogram restore(State state, double totalWeight) {
        Histogram histogram =
                new Histogram(Weights.parts(state, "weights", BINS, totalWeight), state.numbers("sums", BINS));
        histogram.low = state.number("low");
        histogram.high = state.number("high");
        State.require(histogram.low >= 0 && histogram.low <= 1, "low", "is not between 0 and 1");
        State.require(histogram.high >= 0 && histogram.high <= 1, "high", "is not between 0 and 1");
        for (int bin = 0; bin < BINS; bin++) {
            double sum = histogram.sums[bin];
            State.require(sum >= 0 && sum <= histogram.weights[bin], "sums", "does not fit 'weights'");
        }
        return histogram;
    }

    /** Adds {@code count} rows, but for those that have no position (NaN) or no weight. */
    void add(double[] positions, int from, int stride, double[] rowWeights, int count) {
        for (int row = 0, at = from; row < count; row++, at += stride) {
            double position = positions[at];
            double weight = rowWeights[row];
            if (!(position > low && position < high)) {
                if (Double.isNaN(position) || weight == 0) {
                    continue;
                }
                low = position < low ? position : low;
                high = position > high ? position : high;
            }
            int bin = (int) (position * JUST_UNDER_BINS);
            weights[bin] += weight;
            sums[bin] += weight * position;
        }
    }

    /** The least position seen; above {@link #high} if there was none. */
    public double low() {
        return low;
    }

    public double high() {
        return high;
    }

    public double weight(int bin) {
        return weights[bin];
    }

    /** The mean position in a bin that has weight. */
    public double mean(int bin) {
        return sums[bin] / weights[bin];
    }

    /** The weight at or below a position, each bin's being spread evenly about its mean as far as it has room. */
    public double weightUpTo(double position) {
        double total = 0;
        for (int bin = 0; bin < BINS && bin <= position * BINS; bin++) {
            if (weights[bin] > 0) {
                double mean = mean(bin);
                double reach =
                        Math.min(mean - Math.max(low, (double) bin / BINS), Math.min(high, (bin + 1.0) / BINS) - mean);
                if (position >= mean + reach) {
                    total += weights[bin];
                } else if (position > mean - reach) {
                    total += weights[bin] * (position - mean + reach) / (2 * reach);
                }
            }
        }
        return total;
    }

    public Histogram copy() {
        Histogram copy = new Histogram(weights.clone(), sums.clone());
        copy.low = low;
        copy.high = high;
        return copy;
    }

    State state() {
        return new State()
                .put("low", low)
                .put("high", high)
                .put("weights", weights)
                .put("sums", sums);
    }
}
