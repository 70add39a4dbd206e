package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Role;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;

/**
 * Each function's mean over the rows, and the information on its coefficient once the intercept has taken up that mean.
 *
 * <p>They are worked out from tables of the rows' information, as if every row lay on a node.
 *
 * @param total the information on the intercept
 */
@SuppressWarnings("ArrayRecordComponent")
record Moments(double[] means, double[] information, double total) {

    /**
     * From the tables of one output.
     *
     * @param concentrations for each term, the factor that corrects its finest block for the rows between nodes
     */
    static Moments of(Layout layout, double[] tables, double[] concentrations) {
        double[] means = new double[layout.size()];
        double[] information = new double[layout.size()];
        for (Layout.Placed placed : layout.blocks().subList(1, layout.blocks().size())) {
            int at = layout.tableAt(placed.term());
            double total = Vectors.sum(tables, at, layout.term(placed.term()).cells());
            placed.block().reduce(tables, at, means, placed.at());
            placed.block().squared().reduce(tables, at, information, placed.at());
            double factor = placed.block().finest() ? concentrations[placed.term()] : 1;
            if (total > 0) {
                centre(means, information, placed.at(), placed.end(), total, factor);
            }
        }
        return new Moments(means, information, tables[0]);
    }

    private static void centre(double[] means, double[] information, int from, int to, double total, double factor) {
        for (int j = from; j < to; j++) {
            means[j] /= total;
            double left = information[j] - means[j] * means[j] * total;
            // What is left of a function that is constant over the rows is rounding error.
            information[j] = left > 1e-11 * information[j] ? factor * left : 0;
        }
    }

    /**
     * The information that is left once the curves too have taken up what they can of each smooth pair. Where features
     * are correlated, or a class lies in a small region, that is a small part.
     */
    double[] givenCurves(Layout layout, double[] tables) {
        double[] left = information.clone();
        for (Layout.Placed placed : layout.blocks()) {
            if (placed.block().role() == Role.SMOOTH_PAIR && placed.block().isBroad()) {
                double[] novelty = placed.block().novelty(tables, layout.tableAt(placed.term()));
                for (int j = placed.at(); j < placed.end(); j++) {
                    left[j] = Math.min(left[j], (left[j] + means[j] * means[j] * total) * novelty[j - placed.at()]);
                }
            }
        }
        return left;
    }

    static double[] uncorrected(Layout layout) {
        double[] ones = new double[layout.terms()];
        Arrays.fill(ones, 1);
        return ones;
    }
}
