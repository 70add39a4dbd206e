package io.fsgd.learn.schedule;

import io.fsgd.learn.kernel.PortableMath;
import java.util.List;
import java.util.Map;

/**
 * The fixed schedule, with the smoothness chosen anew for each row by Lepski's rule: the largest on a grid from {@code
 * sMin} to {@code sMax} whose update is close to that of every smaller one.
 */
public record LepskiSchedule(double a, double b, double sMin, double sMax) implements Schedule {

    public LepskiSchedule {
        Constants.requireScale("a", a);
        Constants.requireScale("b", b);
        Constants.requireSmoothness("learner.sMin", sMin);
        Constants.requireSmoothness("learner.sMax", sMax);
        Constants.require(sMin <= sMax, "learner.sMin", sMin, "no more than sMax, which is " + sMax);
    }

    @Override
    public Map<String, Object> constants() {
        return Constants.named(List.of("a", "b", "sMin", "sMax"), a, b, sMin, sMax);
    }

    @Override
    public double s() {
        return sMax;
    }

    @Override
    public double step(long i, int p) {
        return a / (double) i;
    }

    @Override
    public int terms(long i, int p, double s) {
        return Constants.floor(b * Constants.optimalSize(i, s));
    }

    /**
     * Whether the rule is sure to choose {@code sMax}, which spares evaluating the largest basis.
     *
     * <p>The squares of {@code J} terms of {@code p} features sum to at most {@code 2pJ}, and from row 3 on each
     * threshold is at least {@code J / (b * i)}. On row 1, where the grid is undefined, every smoothness gives the same
     * basis.
     *
     * @param move the step times the gradient
     */
    public boolean surelySmoothest(long i, int p, double move) {
        return i == 1 || (i >= 3 && move * move * 2 * p * b * (double) i <= 1);
    }

    /**
     * The smoothness for row {@code i > 1}.
     *
     * @param move the step times the gradient
     * @param energy entry {@code J} is the sum of the squares, at this row, of every feature's first {@code J} terms;
     *     a larger basis counts as the last entry
     */
    public double choose(long i, double move, double[] energy) {
        double log = PortableMath.log((double) i);
        double chosen = sMin;
        // The least energy that a candidate must keep, to be close enough to all the rougher ones.
        double needed = 0;
        for (int point = 0; ; point++) {
            double s = Math.min(sMin + point / log, sMax);
            double kept = energy[Math.min(terms(i, 1, s), energy.length - 1)];
            if (kept < needed) {
                return chosen;
            }
            chosen = s;
            if (s == sMax) {
                return chosen;
            }
            double threshold = PortableMath.pow((double) i / log, -2 * s / (2 * s + 1));
            needed = Math.max(needed, kept - threshold / (move * move));
        }
    }
}
