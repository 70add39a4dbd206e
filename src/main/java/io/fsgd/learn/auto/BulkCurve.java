package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.Kernel;
import java.util.Arrays;

/** One input's part in a {@link Bulk} step. Its coefficients are summed into tables by slot, which rows only look up. */
final class BulkCurve {
    private final Fit fit;
    private final Axis axis;
    private final int input;
    private final int fineAt;
    private final int middleAt;
    private final int smoothAt;
    private final boolean hasMiddle;
    /** The length of each table. One entry past the last slot stands for whichever slot follows it. */
    private final int length;
    /** The smooth functions, one after another. */
    private final double[] functions;

    private final double[] middleFractions;
    private final double[] iterate;
    private final double[] average;
    private final double[] change;

    // For each row of the block, its slot and the fraction of the way to the next.
    private final int[] slots = new int[Bulk.MAX_ROWS];
    private final double[] fractions = new double[Bulk.MAX_ROWS];

    BulkCurve(Fit fit, int input) {
        this.fit = fit;
        this.input = input;
        Layout layout = fit.layout;
        axis = layout.axes[input];
        fineAt = layout.fineAt[input];
        middleAt = layout.middleAt[input];
        smoothAt = layout.smoothAt[input];
        hasMiddle = layout.hasMiddle(input);
        length = Kernel.padded(axis.slots() + 1);
        functions = new double[axis.smooth.terms * length];
        for (int j = 0; j < axis.smooth.terms; j++) {
            for (int slot = 0; slot < axis.slots(); slot++) {
                functions[j * length + slot] = axis.smooth.table[slot * axis.smooth.width + j];
            }
        }
        middleFractions = new double[axis.slots()];
        Arrays.setAll(middleFractions, axis.middle::fraction);
        iterate = new double[length];
        average = new double[length];
        change = new double[length];
        fold(fit.iterate, iterate);
        fold(fit.average, average);
    }

    /** Locates some rows of the sample, and adds the curve's values there to the two predictions. */
    void predict(Sample sample, int first, int count, double[] ofIterate, double[] ofAverage) {
        int start = first * sample.width + input;
        if (axis.hasLevels) {
            for (int r = 0; r < count; r++) {
                slots[r] = (int) axis.place(sample.cells[start + r * sample.width]);
            }
        } else {
            axis.knots.locate(sample.cells, start, sample.width, count, slots, fractions);
        }
        lookUp(iterate, count, ofIterate);
        lookUp(average, count, ofAverage);
    }

    int slot(int row) {
        return slots[row];
    }

    /**
     * Counts the rows, and writes their gradient for each of the input's coefficients.
     *
     * @param sums scratch space, of four entries for each slot and one more
     */
    void gather(int count, double[] weights, double[] slopes, double[] curvatures, double[] sums, double[] gradient) {
        int size = axis.slots();
        Arrays.fill(sums, 0, 4 * size + 4, 0);
        for (int r = 0; r < count; r++) {
            int at = 4 * slots[r];
            double above = fractions[r];
            double below = 1 - above;
            double lowCurvature = curvatures[r] * below;
            double highCurvature = curvatures[r] * above;
            sums[at] += slopes[r] * below;
            sums[at + 1] += weights[r] * below;
            sums[at + 2] += lowCurvature;
            sums[at + 3] += lowCurvature * below;
            sums[at + 4] += slopes[r] * above;
            sums[at + 5] += weights[r] * above;
            sums[at + 6] += highCurvature;
            sums[at + 7] += highCurvature * above;
        }
        for (int k = 0; k < 4; k++) {
            sums[4 * following() + k] += sums[4 * size + k];
        }
        for (int slot = 0; slot < size; slot++) {
            change[slot] = sums[4 * slot];
            fit.counts[fineAt + slot] += sums[4 * slot + 1];
            fit.information[fineAt + slot] += sums[4 * slot + 3];
        }
        System.arraycopy(change, 0, gradient, fineAt, size);
        for (int j = 0; j < axis.smooth.terms; j++) {
            gradient[smoothAt + j] = Kernel.LOOPS.dot(functions, j * length, change, 0, length);
        }
        if (hasMiddle) {
            gatherMiddle(sums, gradient);
        }
    }

    /** Adds what a step of the coefficients would do to each row's prediction. */
    void tryStep(double[] step, int count, double[] moves) {
        fold(step, change);
        lookUp(change, count, moves);
    }

    /** Follows the coefficients, which took this share of the step tried and were then averaged with this weight. */
    void follow(double share, double weight) {
        Kernel.LOOPS.step(iterate, 0, share, change, 0, length);
        Kernel.LOOPS.average(average, iterate, weight, length);
    }

    /** Follows a direct change to the average of a level. */
    void shiftAverage(int slot, double by) {
        average[slot] += by;
    }

    private void gatherMiddle(double[] sums, double[] gradient) {
        Grid middle = axis.middle;
        Arrays.fill(gradient, middleAt, middleAt + middle.size(), 0);
        for (int slot = 1; slot < middleFractions.length; slot++) {
            double above = middleFractions[slot];
            int low = middleAt + middle.low[slot];
            int high = middleAt + middle.high[slot];
            gradient[low] += sums[4 * slot] * (1 - above);
            gradient[high] += sums[4 * slot] * above;
            fit.information[low] += sums[4 * slot + 2] * (1 - above) * (1 - above);
            fit.information[high] += sums[4 * slot + 2] * above * above;
        }
    }

    private void fold(double[] coefficients, double[] table) {
        System.arraycopy(coefficients, fineAt, table, 0, axis.slots());
        for (int j = 0; j < axis.smooth.terms; j++) {
            Kernel.LOOPS.step(table, 0, coefficients[smoothAt + j], functions, j * length, length);
        }
        Grid middle = axis.middle;
        for (int slot = 1; slot < middleFractions.length && hasMiddle; slot++) {
            double below = coefficients[middleAt + middle.low[slot]];
            table[slot] += below + middleFractions[slot] * (coefficients[middleAt + middle.high[slot]] - below);
        }
        table[axis.slots()] = table[following()];
    }

    private void lookUp(double[] table, int count, double[] sums) {
        for (int r = 0; r < count; r++) {
            double below = table[slots[r]];
            sums[r] += below + fractions[r] * (table[slots[r] + 1] - below);
        }
    }

    /** The slot after the last: the first knot on a circle. */
    private int following() {
        return axis.fine.high[axis.slots() - 1];
    }
}
