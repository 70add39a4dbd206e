package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.solve.Objective.Point;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The objective's second-order expansion at one point, and the Newton step that minimises it. */
final class Expansion {

    private static final int MAX_ITERATIONS = 40;
    /** A step gets this many even when the work is spent. */
    private static final int LEAST_ITERATIONS = 2;
    /** While the fit is still far off, a step need only take up all but this share of what it could. */
    private static final double FORCING = 0.003;

    final Likelihood.Derivatives derivatives;
    // Tables by output, of the rows at hand alone.
    final double[][] rowGradient;
    final double[][] rowInformation;
    /** Tables by output, of all rows. */
    final double[][] gradient;

    final List<Moments> moments;
    /** Of the rows at hand. */
    final Dispersion noise;

    private final Objective objective;
    private final Layout layout;
    private final Point point;
    private final double[] concentrations;

    /**
     * A change of the point.
     *
     * @param gain twice what it takes off the expansion
     * @param rowGradient by output, what it adds to the expansion's gradient for the rows at hand
     * @param complete whether it reached the expansion's minimum, to the tolerance
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Step(Point change, double gain, double[][] rowGradient, boolean complete) {}

    /** An earlier expansion of the same objective lends its information, if the loss is one that cannot change it. */
    Expansion(Objective objective, Point point, @Nullable Expansion earlier) {
        this(objective, point, earlier, null);
    }

    private Expansion(Objective objective, Point point, @Nullable Expansion earlier, double @Nullable [][] known) {
        this.objective = objective;
        this.point = point;
        layout = objective.layout();
        Design design = objective.design();
        History history = objective.history();
        int outputs = point.tables().length;
        derivatives = objective.rows().at(point.sums());
        noise = objective.rows().dispersion(derivatives);
        rowGradient = known != null ? known : design.accumulate(layout, derivatives.gradient());
        gradient = history.isEmpty()
                ? rowGradient
                : byOutput(outputs, k -> Vectors.plus(rowGradient[k], 1, history.gradient(k, point.tables()[k])));
        concentrations = earlier != null
                ? earlier.concentrations
                : IntStream.range(0, layout.terms())
                        .mapToDouble(t -> design.concentration(layout.term(t)))
                        .toArray();
        if (earlier != null && objective.rows().isQuadratic()) {
            rowInformation = earlier.rowInformation;
            moments = earlier.moments;
        } else {
            rowInformation = design.accumulate(layout, derivatives.information());
            moments = IntStream.range(0, outputs)
                    .mapToObj(k -> Moments.of(layout, information(k), concentrations))
                    .toList();
        }
    }

    /**
     * The expansion at a point to which a step leads that adds this to the rows' gradient. Where the loss is a parabola
     * that is exact, and saves a pass over the rows.
     */
    Expansion movedTo(Point next, double length, double[][] change) {
        return new Expansion(
                objective,
                next,
                this,
                objective.rows().isQuadratic()
                        ? byOutput(change.length, k -> Vectors.plus(rowGradient[k], length, change[k]))
                        : null);
    }

    /** The solution whose fit lies at this point. */
    Solution solution(Fit fit, double[] bayesFactors, double designEffect, boolean converged) {
        return new Solution(
                fit,
                point.sums(),
                derivatives,
                new Summary(rowGradient, rowInformation, rowCounts(), noise),
                bayesFactors,
                designEffect,
                converged);
    }

    /** The weight of the rows at hand at each node. The array must not be changed. */
    double[] rowCounts() {
        Likelihood rows = objective.rows();
        return rows.isQuadratic() ? rowInformation[0] : objective.design().accumulate(layout, rows.weights());
    }

    /** The information of all rows at each node. */
    double[] information(int output) {
        return withHistory(rowInformation[output], output, 1);
    }

    /** By output, the sums at each node of the squared gradients of the rows at hand. */
    double[][] rowSquares() {
        return objective
                .design()
                .accumulate(
                        layout, byOutput(gradient.length, k -> objective.rows().squaredGradients(derivatives, k)));
    }

    /**
     * What the update of the variances needs of one output.
     *
     * @param squares its {@link #rowSquares}, times the design effect
     */
    Variances.Output evidence(int output, double[] effective, double dispersion, double[] squares, double[] rows) {
        double[] every = new double[layout.blocks().size()];
        Arrays.fill(every, 1);
        double[] tables = withHistory(squares, output, dispersion);
        return new Variances.Output(
                point.coefficients()[output],
                Vectors.plus(
                        layout.reduce(gradient[output], every),
                        -gradient[output][0],
                        moments.get(output).means()),
                Moments.of(layout, tables, concentrations).information(),
                moments.get(output).information(),
                effective,
                rows);
    }

    /**
     * The Newton step, by conjugate gradients that the posteriors precondition. The first iteration is a step of
     * F-SGD on these rows, and where the posteriors are exact no other is needed.
     *
     * @param variances zero for each block that may not move
     * @param tolerance about twice what may be left on the expansion
     */
    Step step(double[] variances, double[] penalties, List<Posterior> posteriors, double tolerance, Work work) {
        int outputs = gradient.length;
        double[][] residual = byOutput(outputs, k -> {
            double[] downhill = Vectors.scaled(layout.reduce(gradient[k], variances), -1);
            Vectors.add(downhill, -1, Objective.penalised(point.coefficients()[k], penalties));
            return downhill;
        });
        double[][] direction = byOutput(outputs, k -> posteriors.get(k).solve(residual[k]));
        double left = dot(residual, direction);
        int rows = objective.design().size();
        Point change = new Point(
                new double[outputs][layout.size()], new double[outputs][layout.cells()], new double[outputs][rows]);
        double[][] gradientChange = new double[outputs][layout.cells()];
        double[][] scratch = new double[outputs][rows];
        double forcing = objective.rows().isQuadratic() ? 0 : FORCING;
        double gain = 0;

        for (int iteration = 0; left > Math.max(tolerance, forcing * gain); iteration++) {
            if (iteration == MAX_ITERATIONS || (iteration >= LEAST_ITERATIONS && work.isSpent())) {
                return new Step(change, gain, gradientChange, false);
            }
            work.addIteration(2 * outputs * objective.pass());
            Point along = objective.at(direction, variances);
            double[][] ofRows = objective.multiply(derivatives, along, scratch);
            double[][] tables = objective.plusHistory(ofRows, along);
            double[][] product = byOutput(
                    outputs,
                    k -> Vectors.plus(
                            layout.reduce(tables[k], variances), 1, Objective.penalised(direction[k], penalties)));
            double length = left / dot(direction, product);
            if (!(length > 0 && Double.isFinite(length))) {
                break;
            }
            for (int k = 0; k < outputs; k++) {
                Vectors.add(change.coefficients()[k], length, direction[k]);
                Vectors.add(change.tables()[k], length, along.tables()[k]);
                Vectors.add(change.sums()[k], length, along.sums()[k]);
                Vectors.add(gradientChange[k], length, ofRows[k]);
                Vectors.add(residual[k], -length, product[k]);
            }
            gain += length * left;
            double[][] solved = byOutput(outputs, k -> posteriors.get(k).solve(residual[k]));
            double next = dot(residual, solved);
            for (int k = 0; k < outputs; k++) {
                direction[k] = Vectors.plus(solved[k], next / left, direction[k]);
            }
            left = next;
        }
        return new Step(change, gain, gradientChange, true);
    }

    private double[] withHistory(double[] tables, int output, double scale) {
        History history = objective.history();
        return history.isEmpty()
                ? tables
                : Vectors.plus(tables, scale, history.curvature(output).information());
    }

    private static double dot(double[][] a, double[][] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += Vectors.dot(a[k], b[k]);
        }
        return sum;
    }
}
