package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Kernel;
import java.util.stream.Stream;

/**
 * The coefficients of one {@link Layout}, and the gradient step that moves them.
 *
 * <p>Each row moves the iterate. Work that touches every coefficient, which is shrinking the iterate and averaging
 * it, waits for the end of a <em>tick</em> of up to a few hundred rows.
 */
final class Fit {
    /** No coefficient or sum of a sound model comes near this. */
    static final double LIMIT = 1e250;

    final Layout layout;
    /** Takes long, noisy steps. */
    final double[] iterate;
    /** The running average of the iterate, which is what predicts. */
    final double[] average;
    /** The average as it stood before the sample's recent rows. */
    final double[] anchor;

    final double[] rates;
    /** For each local function, the sum over rows of its square times the loss's curvature. */
    final double[] information;
    /** For each of the finest local functions, the sum over rows of its value times the row's weight. */
    final double[] counts;
    /** The prior variance of each block; 0 until it is first estimated. */
    final double[] variances;
    /** The ridge penalty of each block. */
    final double[] penalties;

    int tickRows = 1;
    int sinceTick;

    // What evaluate() found for the last row.
    double ofIterate;
    double ofAverage;
    private double energy;

    Fit(Layout layout) {
        this.layout = layout;
        iterate = new double[layout.size];
        average = new double[layout.size];
        anchor = new double[layout.size];
        rates = new double[layout.size];
        information = new double[layout.locals];
        counts = new double[layout.counted];
        variances = new double[layout.blocks.size()];
        penalties = new double[layout.blocks.size()];
    }

    Fit(Layout layout, State state) {
        this.layout = layout;
        iterate = state.numbers("iterate", layout.size, -LIMIT, LIMIT);
        average = state.numbers("average", layout.size, -LIMIT, LIMIT);
        anchor = state.numbers("anchor", layout.size, -LIMIT, LIMIT);
        rates = state.numbers("rates", layout.size, 0, LIMIT);
        information = state.numbers("information", layout.locals, 0, LIMIT);
        counts = state.numbers("counts", layout.counted, 0, LIMIT);
        variances = state.numbers("variances", layout.blocks.size(), 0, LIMIT);
        penalties = state.numbers("penalties", layout.blocks.size(), 0, LIMIT);
        tickRows = state.integer("tickRows", 1, Shrinkage.MAX_TICK_ROWS);
        sinceTick = state.integer("sinceTick", 0, Shrinkage.MAX_TICK_ROWS);
    }

    void evaluate(BasisRow row) {
        int n = row.smooth.length;
        double fast = Kernel.LOOPS.dot(row.smooth, 0, iterate, row.smoothAt, n);
        double slow = Kernel.LOOPS.dot(row.smooth, 0, average, row.smoothAt, n);
        double reach = Kernel.LOOPS.energy(row.smooth, rates, row.smoothAt, n);
        int[] indexes = row.indexes;
        double[] values = row.values;
        for (int e = 0; e < indexes.length; e++) {
            int j = indexes[e];
            double value = values[e];
            fast += iterate[j] * value;
            slow += average[j] * value;
            reach += rates[j] * value * value;
        }
        ofIterate = fast;
        ofAverage = slow;
        energy = reach;
    }

    /** Steps along the row last evaluated, but never so far as to overshoot it. Both arguments include its weight. */
    void step(BasisRow row, double slope, double curvature) {
        double overshoot = curvature * energy;
        row.step(iterate, overshoot > 1 ? slope / overshoot : slope, rates);
    }

    /** Adds a row to the counts and the information. */
    void count(BasisRow row, double weight, double curvature) {
        int[] indexes = row.indexes;
        double[] values = row.values;
        for (int e = 0; e < row.counted; e++) {
            counts[indexes[e]] += weight * values[e];
        }
        for (int e = 0; e < indexes.length; e++) {
            information[indexes[e]] += curvature * values[e] * values[e];
        }
    }

    /** The information on one coefficient of a block. The smooth functions are orthonormal, so theirs is the total. */
    double information(Block block, int index) {
        if (block.role().local) {
            return information[index];
        }
        return Math.max(0, information[Layout.INTERCEPT] - information[layout.fineAt[block.term()]]);
    }

    /** How far the average is about to move to the iterate, if each row moves it by {@code perRow}. */
    double pending(double perRow) {
        double share = sinceTick * perRow;
        return share < 1 ? share : 1;
    }

    /**
     * Ends a tick.
     *
     * @param perRow the weight that one row has in the average
     * @param rows how many rows share the pull of the ridge penalty between them
     * @param anchored how much of the anchor the penalty pulls towards, in place of zero
     */
    void tick(double perRow, double rows, double anchored) {
        Kernel.LOOPS.average(average, iterate, pending(perRow), layout.size);
        for (int b = 0; b < penalties.length; b++) {
            Block block = layout.blocks.get(b);
            double pull = penalties[b] * Math.min(sinceTick, tickRows) / rows;
            Kernel.LOOPS.shrink(iterate, pull, rates, anchored, anchor, block.at(), block.end());
        }
        sinceTick = 0;
    }

    /** The average, with the rows of an unfinished tick in it. */
    double[] averaged(double perRow) {
        double[] coefficients = average.clone();
        Kernel.LOOPS.average(coefficients, iterate, pending(perRow), layout.size);
        return coefficients;
    }

    /** Makes both the iterate and the average these coefficients. */
    void startFrom(double[] coefficients) {
        System.arraycopy(coefficients, 0, iterate, 0, layout.size);
        System.arraycopy(coefficients, 0, average, 0, layout.size);
        sinceTick = 0;
    }

    /** Whether every number is one that a saved state may hold. */
    boolean bounded() {
        return Stream.of(iterate, average, anchor, rates, information, counts, variances, penalties)
                .allMatch(Fit::bounded);
    }

    static boolean bounded(double[] values) {
        boolean all = true;
        for (double value : values) {
            all &= Math.abs(value) <= LIMIT;
        }
        return all;
    }

    State state() {
        return new State()
                .put("tickRows", tickRows)
                .put("sinceTick", sinceTick)
                .put("iterate", iterate)
                .put("information", information)
                .put("counts", counts)
                .put("average", average)
                .put("rates", rates)
                .put("variances", variances)
                .put("penalties", penalties)
                .put("anchor", anchor);
    }
}
