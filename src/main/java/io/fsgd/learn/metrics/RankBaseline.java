package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import java.util.Arrays;

/**
 * A running weighted quantile of the target, net of its offset, or Huber's location.
 *
 * <p>The values are kept as sorted centroids that are merged more freely the further their rank is from the one
 * wanted. Only ranks matter, so no scale has to be guessed.
 */
final class RankBaseline implements Baseline {
    private static final int CAPACITY = 128;
    private static final int REWEIGHTINGS = 8;

    private final double quantile;
    private final double delta;
    private final double[] values = new double[CAPACITY];
    private final double[] weights = new double[CAPACITY];
    private int size;

    /** Takes Huber's threshold as {@code delta}, or 0 for the plain quantile. */
    RankBaseline(double quantile, double delta) {
        this.quantile = quantile;
        this.delta = delta;
    }

    @Override
    public void add(double y, double weight, double offset) {
        double value = Baseline.bounded(y - offset) + 0.0;
        int at = Arrays.binarySearch(values, 0, size, value);
        if (at >= 0) {
            weights[at] += weight;
            return;
        }
        at = -at - 1;
        System.arraycopy(values, at, values, at + 1, size - at);
        System.arraycopy(weights, at, weights, at + 1, size - at);
        values[at] = value;
        weights[at] = weight;
        size++;
        for (double coarseness = 0.3; size == CAPACITY; coarseness *= 2) {
            merge(coarseness);
        }
    }

    /** Leaves both ends alone, so that an outlier stays out of the others' means. */
    private void merge(double coarseness) {
        double total = total();
        double finest = 0.02 * Math.min(quantile, 1 - quantile);
        double before = weights[0];
        int last = 1;
        for (int next = 2; next < size; next++) {
            double joint = weights[last] + weights[next];
            double distance = Math.abs((before + joint / 2) / total - quantile);
            if (next < size - 1 && joint / total <= coarseness * (distance + finest)) {
                double mean = values[last] + (values[next] - values[last]) * (weights[next] / joint);
                values[last] = Math.min(mean, values[next]);
                weights[last] = joint;
            } else {
                before += weights[last++];
                values[last] = values[next];
                weights[last] = weights[next];
            }
        }
        size = last + 1;
    }

    @Override
    public double constant(long rows) {
        double remaining = quantile * total();
        int at = 0;
        while (at < size - 1 && remaining > weights[at]) {
            remaining -= weights[at++];
        }
        double location = values[at];
        for (int round = 0; delta > 0 && round < REWEIGHTINGS; round++) {
            double pull = 0;
            double stiffness = Double.MIN_VALUE;
            for (int c = 0; c < size; c++) {
                double error = values[c] - location;
                double weight = weights[c] * Math.min(1, delta / Math.abs(error));
                pull += weight * error;
                stiffness += weight;
            }
            location += pull / stiffness;
        }
        return location;
    }

    private double total() {
        double total = 0;
        for (int c = 0; c < size; c++) {
            total += weights[c];
        }
        return total;
    }

    @Override
    public State state() {
        return new State().put("values", Arrays.copyOf(values, size)).put("weights", Arrays.copyOf(weights, size));
    }

    @Override
    public void restore(State state) {
        double[] saved = state.numbers("values");
        size = saved.length;
        State.require(size < CAPACITY, "values", "has more than " + (CAPACITY - 1) + " numbers");
        System.arraycopy(saved, 0, values, 0, size);
        System.arraycopy(state.numbers("weights", size), 0, weights, 0, size);
        for (int c = 0; c < size; c++) {
            State.require(Math.abs(values[c]) <= LIMIT, "values", "holds a number that is too large");
            State.require(c == 0 || values[c - 1] <= values[c], "values", "is not in rising order");
            State.require(weights[c] > 0 && weights[c] <= Scorecard.MAX_TOTAL, "weights", "holds no weight");
        }
    }
}
