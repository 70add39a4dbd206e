package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;
import java.util.Arrays;

/**
 * A map from an input's values to positions in [0, 1] under which the data is close to uniform, as F-SGD's theory
 * wants it. Immutable.
 *
 * @param positions by slot; the entry after the last knot is 1
 * @param mass by slot: the share of the sample that lies at each knot
 * @param discrete whether the values repeat so much that each has a knot
 */
@SuppressWarnings("ArrayRecordComponent")
record Warp(Knots knots, double[] positions, double[] mass, boolean discrete) {
    static final Warp NONE = new Warp(Knots.NONE, new double[] {0, 1}, new double[1], false);

    private static final int MIN_KNOTS = 16;
    private static final int MAX_KNOTS = 256;
    private static final int MAX_DISCRETE_KNOTS = 1024;
    /** A run of ties counts as this power of its length, or one common value would take up the whole interval. */
    private static final double TIES = 0.35;

    private static final double LINEAR_SHARE = 0.2;
    private static final double BANDWIDTH = 0.2;
    private static final int DENSITY_CELLS = 32;

    /** The warp for a sample of values in ascending order. */
    static Warp of(double[] sorted, double period) {
        int n = sorted.length;
        if (n == 0) {
            return NONE;
        }
        double[] values = new double[n];
        int[] counts = new int[n];
        int distinct = 0;
        for (double value : sorted) {
            double x = Math.max(-Knots.LIMIT, Math.min(value, Knots.LIMIT)) + 0.0;
            if (distinct == 0 || x - values[distinct - 1] > Knots.RESOLUTION) {
                values[distinct++] = x;
            }
            counts[distinct - 1]++;
        }
        double[] ranks = ranks(values, counts, distinct, period);
        boolean discrete = distinct <= Math.min(n / 4, MAX_DISCRETE_KNOTS);
        int wanted = Math.max(MIN_KNOTS, Math.min(n / 4, MAX_KNOTS));
        double[] chosen = new double[distinct];
        double[] chosenRanks = new double[distinct + 1];
        int count = 0;
        double due = 0;
        for (int i = 0; i < distinct; i++) {
            boolean always = discrete || distinct <= wanted || i == distinct - 1 || counts[i] * wanted > 2 * n;
            if (always || ranks[i] >= due) {
                chosen[count] = values[i];
                chosenRanks[count++] = ranks[i];
                due = (Math.floor(ranks[i] * (wanted - 1) + 0.5) + 1) / (wanted - 1);
            }
        }
        chosenRanks[count] = 1;
        Knots knots = new Knots(Arrays.copyOf(chosen, count), period);
        double[] mass = new double[count + 1];
        for (int i = 0; i < distinct; i++) {
            double place = knots.place(values[i]);
            int slot = (int) place;
            mass[slot] += counts[i] * (1 - (place - slot)) / n;
            mass[knots.next(slot)] += counts[i] * (place - slot) / n;
        }
        return new Warp(knots, smoothed(knots, chosenRanks), mass, discrete);
    }

    static Warp restore(State state, double period) {
        int count = Math.min(state.numbers("knots").length, MAX_DISCRETE_KNOTS + 2 * MAX_KNOTS);
        double[] values = state.numbers("knots", count, period > 0 ? 0 : -Knots.LIMIT, Knots.LIMIT);
        double[] positions = state.numbers("positions", count + 2, 0, 1);
        for (int i = 0; i < count; i++) {
            State.require(i == 0 || values[i] - values[i - 1] > Knots.RESOLUTION, "knots", "is not ascending");
            State.require(period == 0 || values[i] < period, "knots", "goes past the period");
            State.require(i == 0 || positions[i + 1] > positions[i], "positions", "is not ascending");
        }
        State.require(positions[count + 1] == 1, "positions", "does not end at 1");
        return new Warp(
                new Knots(values, period), positions, state.numbers("mass", count + 1, 0, 2), state.flag("discrete"));
    }

    /** Whether more values would bring it few more knots. */
    boolean isFull() {
        return !discrete && knots.count > 0.8 * MAX_KNOTS;
    }

    /** The position of a place; NaN for a missing value. */
    double position(double place) {
        int slot = (int) place;
        return slot == 0 ? Double.NaN : positions[slot] + (place - slot) * (positions[slot + 1] - positions[slot]);
    }

    void save(State state) {
        state.put("knots", knots.values())
                .put("positions", positions)
                .put("mass", mass)
                .put("discrete", discrete);
    }

    /** For each distinct value, a blend of its rank and its linear position. */
    private static double[] ranks(double[] values, int[] counts, int distinct, double period) {
        double[] ranks = new double[distinct];
        double firstWidth = width(counts[0]);
        double previous = firstWidth;
        for (int i = 1; i < distinct; i++) {
            double width = width(counts[i]);
            ranks[i] = ranks[i - 1] + (previous + width) / 2;
            previous = width;
        }
        double total = ranks[distinct - 1] + (period > 0 ? (previous + firstWidth) / 2 : 0);
        double span = period > 0 ? period : values[distinct - 1] - values[0];
        for (int i = 1; i < distinct; i++) {
            ranks[i] = (1 - LINEAR_SHARE) * ranks[i] / total + LINEAR_SHARE * ((values[i] - values[0]) / span);
        }
        return ranks;
    }

    private static double width(int ties) {
        return ties == 1 ? 1 : PortableMath.pow(ties, TIES);
    }

    /**
     * Positions whose slope is the smoothed density. Raw ranks carry the sample's noise, which would make a smooth
     * function of the value a rough one of the position.
     */
    private static double[] smoothed(Knots knots, double[] ranks) {
        int gaps = knots.period > 0 && knots.count > 1 ? knots.count : knots.count - 1;
        double[] sums = new double[DENSITY_CELLS + 2];
        double[] weights = new double[DENSITY_CELLS + 2];
        for (int i = 0; i < gaps; i++) {
            double rise = rise(ranks, i);
            double logDensity = PortableMath.log(rise) - logGap(knots, i + 1);
            for (int cell = 0; cell <= DENSITY_CELLS; cell++) {
                double distance = Math.abs(ranks[i] + rise / 2 - (double) cell / DENSITY_CELLS);
                double near = (knots.period > 0 ? Math.min(distance, 1 - distance) : distance) / BANDWIDTH;
                double weight = near < 1 ? rise * (1 - near * near) * (1 - near * near) : 0;
                sums[cell] += weight * logDensity;
                weights[cell] += weight;
            }
        }
        double[] positions = new double[knots.count + 2];
        for (int i = 0; i < gaps; i++) {
            double rise = rise(ranks, i);
            double middle = Math.min(ranks[i] + rise / 2, 1) * DENSITY_CELLS;
            int cell = Math.min((int) middle, DENSITY_CELLS - 1);
            double low = sums[cell] / weights[cell];
            double logDensity = low + (middle - cell) * (sums[cell + 1] / weights[cell + 1] - low);
            double smooth = PortableMath.exp(logDensity + logGap(knots, i + 1));
            positions[i + 2] = positions[i + 1] + Math.max(rise / 3, Math.min(smooth, 3 * rise));
        }
        double total = positions[gaps + 1];
        for (int slot = 2; slot <= gaps + 1; slot++) {
            positions[slot] /= total;
        }
        positions[knots.count + 1] = 1;
        return positions;
    }

    private static double rise(double[] ranks, int gap) {
        return Math.max(ranks[gap + 1] - ranks[gap], 1e-9);
    }

    private static double logGap(Knots knots, int slot) {
        return PortableMath.log(Math.max(knots.gap(slot), Knots.RESOLUTION));
    }
}
