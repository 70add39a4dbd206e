package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.fitted.Isotonic;
import io.fsgd.learn.kernel.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The least change, weighted by the information, that makes one curve monotone.
 *
 * @param change tables that are zero outside that curve
 * @param cost twice what the change adds to the loss
 */
@SuppressWarnings("ArrayRecordComponent")
record Bend(int input, double[] change, double cost) {

    /**
     * The bend of the curve that is furthest from monotone, or null if no curve has a constraint.
     *
     * @param signs for each input, 1 if its curve must rise, -1 if it must fall, and else 0
     */
    static @Nullable Bend greatest(Layout layout, double[] tables, double[] information, int[] signs) {
        Bend greatest = null;
        for (int a = 0; a < signs.length; a++) {
            if (signs[a] != 0) {
                int at = layout.tableAt(Layout.curve(a));
                int end = at + layout.axes().get(a).nodes().distinct();
                double[] change = tables.clone();
                Isotonic.project(change, information, at + 1, end, signs[a]);
                Vectors.add(change, -1, tables);
                double cost = Vectors.dot(Vectors.product(change, 0, change, 0, end), 0, information, 0, end);
                greatest = greatest == null || cost > greatest.cost ? new Bend(a, change, cost) : greatest;
            }
        }
        return greatest;
    }
}
