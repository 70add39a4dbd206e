package io.fsgd.learn.format1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The standard errors of the curves, as format 1 drew them.
 *
 * <p>Coefficients fall into blocks, each with a ridge penalty {@code λ}. A coefficient has the variance {@code φ / (I +
 * λ)} and is taken as independent of the rest. For the broadest functions, the information {@code I} is first divided
 * by the input's variance inflation factor, or by its root.
 */
final class StandardErrors {
    /** The smooth functions fall into bands of rising frequency, which end here. */
    private static final int[] BAND_ENDS = {1, 3, 6, 10, SmoothBasis.MAX_TERMS};
    /** Local functions overlap each other and the smooth ones, so only this share of their variance counts. */
    private static final double LOCAL_SHARE = 0.3;

    private final Layout layout;
    private final double[] information;
    private final double[] penalties;
    private final double dispersion;
    /** The number of the next block. */
    private int block;

    private StandardErrors(Layout layout, double[] information, double[] penalties, double dispersion) {
        this.layout = layout;
        this.information = information;
        this.penalties = penalties;
        this.dispersion = dispersion;
    }

    /** How many blocks a model has. */
    static int blocks(Layout layout) {
        int blocks = layout.patchCount();
        for (Axis axis : layout.axes) {
            blocks += axis.hasLevels()
                    ? 1
                    : 1 + bandEnds(axis).size() + (axis.middle() != null ? 1 : 0) + (axis.detailed() ? 1 : 0);
        }
        return blocks;
    }

    /** For each input, the standard error at each slot. */
    static double[][] of(
            Layout layout, double[] information, double[] penalties, double dispersion, double[] inflation) {
        StandardErrors reader = new StandardErrors(layout, information, penalties, dispersion);
        double[][] errors = new double[inflation.length][];
        for (int input = 0; input < errors.length; input++) {
            errors[input] = Arrays.stream(reader.variances(input, inflation[input]))
                    .map(variance -> Double.isFinite(variance) ? Math.sqrt(variance) : 0)
                    .toArray();
        }
        return errors;
    }

    private double[] variances(int input, double inflation) {
        Axis axis = layout.axes.get(input);
        int fineAt = layout.fineAt[input];
        double[] variances = new double[axis.slots()];
        double first = penalties[block++];
        if (axis.hasLevels()) {
            Arrays.setAll(variances, slot -> variance(fineAt + slot, first));
            return variances;
        }
        variances[0] = LOCAL_SHARE * variance(fineAt, first);
        addSmooth(axis, Math.max(0, information[Layout.INTERCEPT] - information[fineAt]), inflation, variances);
        Nodes middle = axis.middle();
        if (middle != null) {
            double penalty = penalties[block++];
            for (int slot = 1; slot < variances.length; slot++) {
                variances[slot] += LOCAL_SHARE * variance(layout.middleAt[input] + middle.grid.low(slot), penalty);
            }
        }
        if (axis.detailed()) {
            double penalty = penalties[block++];
            for (int slot = 1; slot < variances.length; slot++) {
                variances[slot] += LOCAL_SHARE * variance(fineAt + slot, penalty);
            }
        }
        return variances;
    }

    /** The functions are orthonormal, so each has the information of all the rows in which the input is present. */
    private void addSmooth(Axis axis, double present, double inflation, double[] variances) {
        List<Integer> ends = bandEnds(axis);
        for (int band = 0, term = 0; band < ends.size(); band++) {
            double factor = band == 0 ? inflation : band <= 2 ? Math.sqrt(inflation) : 1;
            double variance = dispersion / (present / factor + penalties[block++]);
            for (; term < ends.get(band); term++) {
                for (int slot = 1; slot < variances.length; slot++) {
                    double value = axis.smooth().at(term, slot);
                    variances[slot] += variance * value * value;
                }
            }
        }
    }

    private double variance(int coefficient, double penalty) {
        return dispersion / (information[coefficient] + penalty);
    }

    /** On a circle, a sine and its cosine stay in one band. */
    private static List<Integer> bandEnds(Axis axis) {
        boolean cyclic = axis.scale().input().period() > 0;
        int terms = axis.smooth().terms();
        List<Integer> ends = new ArrayList<>();
        for (int band = 0, end = 0; end < terms; band++) {
            end = Math.min(BAND_ENDS[band] + (cyclic ? BAND_ENDS[band] % 2 : 0), terms);
            ends.add(end);
        }
        return ends;
    }
}
