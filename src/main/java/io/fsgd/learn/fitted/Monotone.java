package io.fsgd.learn.fitted;

import io.fsgd.learn.ModelSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes a model monotone in the features that ask for it: pairs included, for every value of the other features, and
 * beyond the range learned.
 *
 * <p>Along one feature, the prediction is its curve plus one {@linkplain PairLines line} from each of its pairs. All
 * such sums rise if and only if, once each pair's lowest slope has been moved into the curve, the curve and every line
 * rise by themselves. So the nearest monotone model, in least squares over the data seen, is found by backfitting
 * those parts with {@linkplain Isotonic isotonic regression}. Every round ends on a monotone model; more rounds only
 * bring it nearer.
 */
public final class Monotone {
    private static final int ROUNDS = 60;
    /**
     * Where a pair cancels its curve, rounding could tip their sum the wrong way. So the curve gains this much over its
     * range, relative to the size of a prediction.
     */
    private static final double ROUNDING_MARGIN = 2e-12;

    private Monotone() {}

    /** The nearest model that keeps the specification's constraints, the mean of each term, and the mean prediction. */
    public static Additive project(ModelSpec spec, Additive model) {
        int[] signs = model.curves().stream()
                .mapToInt(curve ->
                        spec.features().get(curve.input().feature()).monotone().sign())
                .toArray();
        Additive projected = model;
        // In a pair of two monotone features, mending one can break the other. The second pass mends what the first
        // broke, in a way that fits less closely but breaks nothing.
        for (boolean lastPass : new boolean[] {false, true}) {
            for (int c = 0; c < signs.length; c++) {
                if (signs[c] != 0) {
                    projected = project(projected, c, signs, lastPass);
                }
            }
        }
        return Balance.restored(spec.loss(), model, projected);
    }

    private static Additive project(Additive model, int number, int[] signs, boolean lastPass) {
        int sign = signs[number];
        Curve curve = withMonotoneSlopes(model.curves().get(number), sign);
        double[] values =
                Arrays.stream(curve.values()).map(value -> sign * value).toArray();
        List<PairLines> pairs = new ArrayList<>();
        for (int s = 0; s < model.surfaces().size(); s++) {
            Surface surface = model.surfaces().get(s);
            if (surface.first() == number || surface.second() == number) {
                int other = surface.first() + surface.second() - number;
                pairs.add(new PairLines(model, s, number, sign, lastPass && signs[other] != 0));
            }
        }
        List<Curve> curves = new ArrayList<>(model.curves());
        List<Surface> surfaces = new ArrayList<>(model.surfaces());
        if (!rises(values, pairs)) {
            double[] fitted = backfit(values, curve.shares(), pairs);
            double margin = pairs.isEmpty() ? 0 : ROUNDING_MARGIN * size(model);
            for (int slot = 1; slot < fitted.length; slot++) {
                fitted[slot] += margin * curve.scale().position(slot);
            }
            keepMean(fitted, values, curve.shares());
            curve = curve.withValues(
                    Arrays.stream(fitted).map(value -> sign * value).toArray());
            pairs.forEach(pair -> surfaces.set(pair.number(), pair.surface()));
        }
        curves.set(number, curve);
        return new Additive(model.intercept(), curves, surfaces);
    }

    /** Whether the curve, with the worst line of each pair, rises from every knot to the next. */
    private static boolean rises(double[] values, List<PairLines> pairs) {
        double[] worst = values.clone();
        pairs.forEach(pair -> pair.addAtKnots(pair.lowestPath(), 1, worst));
        for (int slot = 2; slot < worst.length; slot++) {
            if (worst[slot] < worst[slot - 1]) {
                return false;
            }
        }
        return true;
    }

    /** Makes the pairs' lines rise, and returns the values of the curve that goes with them. */
    private static double[] backfit(double[] values, double[] shares, List<PairLines> pairs) {
        double[] curve = values.clone();
        pairs.forEach(pair -> pair.moveLowestPathInto(curve));
        // At each knot, how far the sum of all the parts has moved, on average over the other features.
        double[] error = new double[curve.length];
        for (int round = 0; round < (pairs.isEmpty() ? 1 : ROUNDS); round++) {
            double[] target = new double[curve.length];
            Arrays.setAll(target, slot -> curve[slot] - error[slot]);
            System.arraycopy(target, 0, curve, 0, curve.length);
            Isotonic.project(curve, shares, 1, curve.length, 1);
            Arrays.setAll(error, slot -> curve[slot] - target[slot]);
            pairs.forEach(pair -> pair.refit(error, shares));
        }
        pairs.forEach(pair -> pair.moveUnseenLineInto(curve));
        return curve;
    }

    /** Shifts the values at the knots, but not that of a missing value, until their mean is what it was. */
    private static void keepMean(double[] values, double[] before, double[] shares) {
        double change = 0;
        double total = 0;
        for (int slot = 1; slot < values.length; slot++) {
            change += shares[slot] * (values[slot] - before[slot]);
            total += shares[slot];
        }
        for (int slot = 1; slot < values.length && total > 0; slot++) {
            values[slot] -= change / total;
        }
    }

    private static Curve withMonotoneSlopes(Curve curve, int sign) {
        Slopes slopes = curve.slopes();
        return slopes == null
                ? curve
                : curve.withSlopes(new Slopes(
                        sign * slopes.slopeBelow() < 0 ? 0 : slopes.slopeBelow(),
                        sign * slopes.slopeAbove() < 0 ? 0 : slopes.slopeAbove(),
                        slopes.errorBelow(),
                        slopes.errorAbove()));
    }

    /** The most that the sum of the terms can be, in absolute value. */
    private static double size(Additive model) {
        return Math.abs(model.intercept())
                + model.curves().stream()
                        .mapToDouble(curve -> largest(curve.values()))
                        .sum()
                + model.surfaces().stream()
                        .mapToDouble(surface -> largest(surface.values()))
                        .sum();
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }
}
