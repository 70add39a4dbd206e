package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * The loss of all rows as a function of the tables: exactly for the rows at hand, and through their {@link History} for
 * the others. With the penalty, it is what the learner minimises.
 *
 * @param designEffect gives the design effect of all rows from the derivatives of those at hand; see {@link Dependence}
 */
public record Objective(
        Layout layout,
        Design design,
        Likelihood rows,
        History history,
        ToDoubleFunction<Likelihood.Derivatives> designEffect) {

    /** Coefficients with their tables and the rows' sums of terms, or a change in all three. Each is by output. */
    @SuppressWarnings("ArrayRecordComponent")
    record Point(double[][] coefficients, double[][] tables, double[][] sums) {

        Point copy() {
            return new Point(
                    byOutput(tables.length, k -> coefficients[k].clone()),
                    byOutput(tables.length, k -> tables[k].clone()),
                    byOutput(tables.length, k -> sums[k].clone()));
        }

        Point plus(double scale, Point change) {
            return new Point(
                    byOutput(tables.length, k -> Vectors.plus(coefficients[k], scale, change.coefficients[k])),
                    byOutput(tables.length, k -> Vectors.plus(tables[k], scale, change.tables[k])),
                    byOutput(tables.length, k -> Vectors.plus(sums[k], scale, change.sums[k])));
        }
    }

    static double[][] byOutput(int outputs, IntFunction<double[]> each) {
        double[][] all = new double[outputs][];
        Arrays.setAll(all, each);
        return all;
    }

    public Objective with(Likelihood other) {
        return new Objective(layout, design, other, history, designEffect);
    }

    public Objective with(History other) {
        return new Objective(layout, design, rows, other, designEffect);
    }

    /** On another layout, to which its history has been carried. */
    public Objective on(Layout other, History carried) {
        design.keepOnly(other);
        return new Objective(other, design, rows, carried, designEffect);
    }

    /** About the {@link Work} of one pass over the rows and the tables, for one output. */
    double pass() {
        return (double) design.size() * (layout.terms() + layout.pairs().size()) + 8.0 * layout.cells();
    }

    /** The point of the coefficients of the blocks whose variance is above zero. */
    Point at(double[][] coefficients, double[] variances) {
        double[][] tables = byOutput(coefficients.length, k -> layout.expand(coefficients[k], variances));
        return new Point(coefficients, tables, design.predict(layout, tables));
    }

    /** The loss plus the penalty. */
    double value(Point point, double[] penalties) {
        double penalty = 0;
        for (double[] coefficients : point.coefficients()) {
            penalty += Vectors.dot(coefficients, penalised(coefficients, penalties)) / 2;
        }
        return rows.value(point.sums()) + history.value(point.tables()) + penalty;
    }

    /** The gradient of the penalty. A coefficient whose penalty is infinite is not free, and counts for nothing. */
    static double[] penalised(double[] coefficients, double[] penalties) {
        double[] gradient = new double[coefficients.length];
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = penalties[j] < Double.POSITIVE_INFINITY ? penalties[j] * coefficients[j] : 0;
        }
        return gradient;
    }

    /** The Hessian of the loss of the rows at hand times a change, as tables. The scratch has the size of the sums. */
    double[][] multiply(Likelihood.Derivatives at, Point change, double[][] scratch) {
        rows.multiply(at, change.sums(), scratch);
        return design.accumulate(layout, scratch);
    }

    /** Such a product, with the history's Hessian times the same change added. */
    double[][] plusHistory(double[][] tables, Point change) {
        return history.isEmpty()
                ? tables
                : byOutput(tables.length, k -> {
                    double[] sum = history.curvature(k).multiply(change.tables()[k]);
                    Vectors.add(sum, 1, tables[k]);
                    return sum;
                });
    }

    /** What the rows at hand say at a fit. */
    public Summary summaryAt(Fit fit) {
        return Summary.of(fit, design, rows, fit.predict(design));
    }
}
