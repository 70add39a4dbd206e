package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.Kernel;
import java.util.Arrays;

/**
 * Takes the steps of a block of shuffled rows together, all from where the block began.
 *
 * <p>Late in a stream the steps are so short that the iterate hardly moves within a block, so this learns the same at a
 * fraction of the cost. A sum of steps could overshoot where no single one does, and is then cut back to the block's
 * least loss. It serves one {@link Fit} with no pairs, for as long as nothing else changes its coefficients.
 */
final class Bulk {
    static final int MAX_ROWS = 2 * Shrinkage.MAX_TICK_ROWS;

    private static final long MIN_STEPS = 16_384;

    /** For each row of the last block, what the average predicted before it, offset included. */
    final double[] predictions = new double[MAX_ROWS];

    private final Model model;
    private final Fit fit;
    private final BulkCurve[] curves;
    private final double[] gradient;
    private final double[] step;
    private final double[] sums;
    // For each late level, its information and the shift of its average within the block.
    private final double[] seen;
    private final double[] shifts;
    private final double[] ofIterate = new double[MAX_ROWS];
    private final double[] weights = new double[MAX_ROWS];
    private final double[] slopes = new double[MAX_ROWS];
    private final double[] curvatures = new double[MAX_ROWS];
    private final double[] moves = new double[MAX_ROWS];

    Bulk(Model model) {
        this.model = model;
        fit = model.fit;
        fit.tick(model.pace.perRow(model.steps), model.informedRows, 0);
        curves = new BulkCurve[fit.layout.axes.length];
        Arrays.setAll(curves, a -> new BulkCurve(fit, a));
        gradient = new double[fit.layout.size];
        step = new double[fit.layout.size];
        seen = new double[model.categorical.length == 0 ? 0 : fit.layout.counted];
        shifts = new double[seen.length];
        sums = new double
                [4 * Arrays.stream(fit.layout.axes).mapToInt(Axis::slots).max().orElse(0) + 4];
    }

    /** How many shuffled rows may share a step now; 0 if each must take its own. */
    static int rows(Model model) {
        return model.steps >= MIN_STEPS && model.fit.layout.pairs.isEmpty() ? 2 * model.fit.tickRows : 0;
    }

    boolean serves(Fit current) {
        return fit == current;
    }

    /** Learns the last rows of the sample. */
    void learn(int count, Upkeep upkeep) {
        int first = model.sample.size - count;
        Arrays.fill(ofIterate, 0, count, fit.iterate[Layout.INTERCEPT]);
        Arrays.fill(predictions, 0, count, fit.average[Layout.INTERCEPT]);
        for (BulkCurve curve : curves) {
            curve.predict(model.sample, first, count, ofIterate, predictions);
        }
        double perRow = model.pace.perRow(model.steps);
        gradient[Layout.INTERCEPT] = 0;
        Arrays.fill(seen, 0);
        Arrays.fill(shifts, 0);
        for (int r = 0; r < count; r++) {
            respond(first, r, perRow, upkeep);
        }
        for (BulkCurve curve : curves) {
            curve.gather(count, weights, slopes, curvatures, sums, gradient);
        }
        double share = tryStep(count);
        Kernel.LOOPS.step(fit.iterate, 0, share, step, 0, step.length);
        Kernel.LOOPS.average(fit.average, fit.iterate, count * perRow, step.length);
        for (BulkCurve curve : curves) {
            curve.follow(share, count * perRow);
        }
    }

    private void respond(int first, int r, double perRow, Upkeep upkeep) {
        Sample sample = model.sample;
        Response response = model.response;
        double lead = ofIterate[r] - predictions[r];
        double weight = model.admit(sample.extra(first + r, Sample.WEIGHT));
        predictions[r] = model.respond(first + r, predictions[r]);
        double slope = weight * response.slope;
        weights[r] = weight;
        curvatures[r] = weight * response.curvature;
        slopes[r] = slope - curvatures[r] * lead;
        gradient[Layout.INTERCEPT] += slopes[r];
        fit.counts[Layout.INTERCEPT] += weight;
        fit.information[Layout.INTERCEPT] += curvatures[r];
        for (int a : model.categorical) {
            int slot = curves[a].slot(r);
            if (model.isLate(a, slot)) {
                // Its rows in this block share one error, so it is told of each in turn.
                int j = fit.layout.fineAt[a] + slot;
                double left = slope - curvatures[r] * shifts[j];
                seen[j] += curvatures[r];
                double shift = model.catchUp(a, slot, left, seen[j]);
                shifts[j] += shift;
                curves[a].shiftAverage(slot, shift);
            }
        }
        upkeep.note(response.fenced, slope, curvatures[r], lead);
        response.follow(weight * perRow);
    }

    /** Works out the step, ridge penalty included, and returns the share of it to take. */
    private double tryStep(int count) {
        for (int b = 0; b < fit.penalties.length; b++) {
            Block block = fit.layout.blocks.get(b);
            double pull = fit.penalties[b] * count / model.informedRows;
            Kernel.LOOPS.step(gradient, block.at(), -pull, fit.iterate, block.at(), block.size());
        }
        Arrays.fill(step, 0);
        Kernel.LOOPS.step(step, 1, fit.rates, 0, gradient, step.length);
        Arrays.fill(moves, 0, count, step[Layout.INTERCEPT]);
        for (BulkCurve curve : curves) {
            curve.tryStep(step, count, moves);
        }
        double fall = Kernel.LOOPS.dot(step, 0, gradient, 0, step.length);
        double rise = 0;
        for (int r = 0; r < count; r++) {
            rise += curvatures[r] * moves[r] * moves[r];
        }
        return rise > fall ? fall / rise : 1;
    }
}
