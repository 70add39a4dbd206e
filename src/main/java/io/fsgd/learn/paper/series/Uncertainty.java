package io.fsgd.learn.paper.series;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;
import java.util.Arrays;

/**
 * How far each coefficient may be from its true value.
 *
 * <p>On an orthonormal basis a coefficient's error is a first-order autoregression: each step shrinks it by the step
 * times the loss's curvature, and adds the step times the gradient as noise. A row adds only to two sums. They are
 * folded into each coefficient's variance, by the formulas of the Ornstein-Uhlenbeck process, whenever the stream has
 * grown by a sixteenth or the rates change.
 */
final class Uncertainty {
    private static final int FOLDS = 16;
    private static final double LIMIT = 1e200;
    /** Below this pull the exact formulas cancel, and their limits are used. */
    private static final double WEAK = 1e-3;

    // Each slot has these moments side by side; the last three are of the sum of its iterates, kept under averaging.
    private static final int VARIANCE = 0;
    private static final int LEARNED = 1;
    private static final int SUM_VARIANCE = 2;
    private static final int SUM_LEARNED = 3;
    private static final int COVARIANCE = 4;

    private final boolean averaged;
    private final int width;
    private double[] moments = new double[0];
    private long pendingRows;
    private double pendingPull;
    private double pendingNoise;

    Uncertainty(boolean averaged) {
        this.averaged = averaged;
        this.width = averaged ? 5 : 2;
    }

    void growTo(int slots) {
        moments = Arrays.copyOf(moments, slots * width);
    }

    /**
     * Notes step {@code i}.
     *
     * @param pull the step times the curvature
     * @param move the step times the gradient
     */
    void add(long i, double pull, double move, double[] rates) {
        pendingRows++;
        pendingPull = capped(pendingPull + pull);
        pendingNoise = capped(pendingNoise + move * move);
        if (pendingRows * FOLDS >= i) {
            fold(rates);
        }
    }

    /** Settles the steps noted so far, which were taken at these rates. */
    void fold(double[] rates) {
        foldInto(moments, rates);
        pendingRows = 0;
        pendingPull = 0;
        pendingNoise = 0;
    }

    /**
     * For each slot, the variance of its served coefficient after {@code steps} steps, plus the square of the part that
     * it has yet to learn. The constant, whose error the centring removes, gets its variance alone.
     */
    double[] squaredErrors(double[] served, double[] rates, long steps) {
        double[] settled = moments.clone();
        foldInto(settled, rates);
        double count = steps + 1.0;
        double[] errors = new double[rates.length];
        for (int slot = 0, at = 0; slot < errors.length; slot++, at += width) {
            double variance = averaged ? settled[at + SUM_VARIANCE] / (count * count) : settled[at + VARIANCE];
            double learned = Math.min(averaged ? settled[at + SUM_LEARNED] / count : settled[at + LEARNED], 1);
            // A coefficient that has barely started says little of its end value; the floor keeps noise from blowing
            // up.
            double bias = slot == 0 ? 0 : served[slot] * (1 - learned) / Math.max(learned, 0.25);
            errors[slot] = variance + bias * bias;
        }
        return errors;
    }

    private void foldInto(double[] into, double[] rates) {
        if (pendingRows == 0) {
            return;
        }
        double n = (double) pendingRows;
        for (int slot = 0, at = 0; slot < rates.length; slot++, at += width) {
            double pull = rates[slot] * pendingPull;
            double noise = rates[slot] * rates[slot] * pendingNoise;
            double kept = PortableMath.exp(-pull);
            double meanKept = pull < WEAK ? 1 : (1 - kept) / pull;
            double noiseKept = meanKept * (1 + kept) / 2;
            double variance = into[at + VARIANCE];
            double unlearned = Math.max(0, 1 - into[at + LEARNED]);
            into[at + VARIANCE] = capped(kept * kept * variance + noise * noiseKept);
            into[at + LEARNED] = 1 - kept * unlearned;
            if (averaged) {
                double covariance = into[at + COVARIANCE];
                double meanNoise = pull < WEAK ? 1.0 / 3 : Math.max(0, 1 - 2 * meanKept + noiseKept) / (pull * pull);
                into[at + SUM_VARIANCE] = capped(into[at + SUM_VARIANCE]
                        + 2 * n * meanKept * covariance
                        + n * n * (meanKept * meanKept * variance + noise * meanNoise));
                into[at + SUM_LEARNED] += n * (1 - meanKept * unlearned);
                into[at + COVARIANCE] =
                        capped(kept * (covariance + n * meanKept * variance) + n * noise * meanKept * meanKept / 2);
            }
        }
    }

    State state() {
        return new State().put("moments", moments).put("rows", pendingRows).put("pending", new double[] {
            pendingPull, pendingNoise
        });
    }

    void restore(State state) {
        moments = sums(state, "moments", moments.length);
        pendingRows = state.count("rows");
        double[] pending = sums(state, "pending", 2);
        pendingPull = pending[0];
        pendingNoise = pending[1];
    }

    private static double[] sums(State state, String name, int length) {
        double[] sums = state.numbers(name, length);
        State.require(Arrays.stream(sums).allMatch(sum -> sum >= 0 && sum <= LIMIT), name, "is negative or too large");
        return sums;
    }

    private static double capped(double value) {
        return value < LIMIT ? value : LIMIT;
    }
}
