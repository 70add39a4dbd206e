package io.fsgd.learn.auto;

import java.util.Arrays;

/**
 * The uncertainty of a curve: each coefficient has the posterior variance {@code φ / (I + λ)}, and they are taken to be
 * independent. That holds too little doubt where inputs are strongly correlated.
 */
final class Bands {
    private static final double LOCAL = K.d("bl", 1);
    private static final double SMOOTH = K.d("bs", 1);

    private Bands() {}

    /** The standard error at each slot of an input. */
    static double[] errors(Fit fit, int input, double dispersion) {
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
            Arrays.setAll(own, j -> dispersion / (fit.information(block, block.at() + j) + penalty));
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
                variances[slot] += SMOOTH * own[j] * value * value;
            }
        }
    }
}
