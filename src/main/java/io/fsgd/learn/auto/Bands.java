package io.fsgd.learn.auto;

import java.util.Arrays;

/**
 * The uncertainty of a curve. Each coefficient has the posterior variance {@code φ / (I + λ)}, and they are taken to be
 * independent, but for the broadest ones, whose information is divided by the input's {@link Inflation}.
 */
final class Bands {
    /** Local functions overlap each other and the smooth ones, so only this share of their variance is their own. */
    private static final double LOCAL = 0.3;

    private Bands() {}

    /** The standard error at each slot of an input. */
    static double[] errors(Fit fit, int input, double dispersion, double inflation) {
        Layout layout = fit.layout;
        Axis axis = layout.axes[input];
        double[] variances = new double[axis.slots()];
        for (int b = 0; b < layout.blocks.size(); b++) {
            Block block = layout.blocks.get(b);
            if (block.term() != input) {
                continue;
            }
            double[] own = new double[block.size()];
            double penalty = fit.penalties[b];
            double shared = switch (block.role()) {
                case BAND_1 -> inflation;
                case BAND_2, BAND_3 -> Math.sqrt(inflation);
                default -> 1;
            };
            Arrays.setAll(own, j -> dispersion / (fit.information(block, block.at() + j) / shared + penalty));
            if (!block.role().local) {
                addSmooth(axis.smooth, block.at() - layout.smoothAt[input], own, variances);
            } else if (layout.hasMiddle(input) && block.role() == Block.Role.MIDDLE) {
                for (int slot = 1; slot < variances.length; slot++) {
                    variances[slot] += LOCAL * own[axis.middle.low[slot] - 1];
                }
            } else {
                for (int j = 0; j < own.length; j++) {
                    variances[block.at() - layout.fineAt[input] + j] += (axis.hasLevels ? 1 : LOCAL) * own[j];
                }
            }
        }
        Arrays.setAll(variances, slot -> Double.isFinite(variances[slot]) ? Math.sqrt(variances[slot]) : 0);
        return variances;
    }

    private static void addSmooth(SmoothBasis basis, int first, double[] own, double[] variances) {
        for (int slot = 1; slot < variances.length; slot++) {
            for (int j = 0; j < own.length; j++) {
                double value = basis.table[slot * basis.width + first + j];
                variances[slot] += own[j] * value * value;
            }
        }
    }
}
