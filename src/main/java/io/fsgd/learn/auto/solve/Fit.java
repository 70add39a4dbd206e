package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The result of a solve. Immutable: none of its arrays may be changed. Those of two dimensions are by output.
 *
 * @param information on each coefficient, for the steps that single rows take
 * @param rowInformation the information of a typical row
 * @param errors the standard error of each curve at each node
 * @param bends what is added to the first output's tables beyond the coefficients, to fix a curve or make it monotone; or empty
 * @param constants those that the loss has estimated
 * @param freedom the effective number of coefficients
 * @param tables the coefficients summed into each term's table, with the bends
 */
@SuppressWarnings("ArrayRecordComponent")
public record Fit(
        Layout layout,
        double[][] coefficients,
        Prior prior,
        double[][] information,
        double[] rowInformation,
        double[][] errors,
        double[] bends,
        double[] constants,
        double dispersion,
        double freedom,
        double[][] tables) {
    /** No number of a sound model comes near this. */
    public static final double LIMIT = 1e290;
    /** No coefficient comes near this, and sums of their squares are finite. */
    public static final double MAX_COEFFICIENT = 1e130;

    private static final double SETTLED_ROWS_PER_COEFFICIENT = 50;

    /** Works out the tables. */
    public static Fit of(
            Layout layout,
            double[][] coefficients,
            Prior prior,
            double[][] information,
            double[] rowInformation,
            double[][] errors,
            double[] bends,
            double[] constants,
            double dispersion,
            double freedom) {
        double[][] tables = byOutput(coefficients.length, k -> layout.expand(coefficients[k], prior.variances()));
        Vectors.add(tables[0], 0, 1, bends, 0, bends.length);
        return new Fit(
                layout,
                coefficients,
                prior,
                information,
                rowInformation,
                errors,
                bends,
                constants,
                dispersion,
                freedom,
                tables);
    }

    /** The fit of no rows, which predicts zero. */
    public static Fit none(Layout layout, Loss loss) {
        double[] constants = new double[loss.estimatedConstants()];
        Arrays.fill(constants, 1);
        return unsolved(layout, new double[0], new double[curveCells(layout)], constants);
    }

    /** Tables that no solve has given, and so have no coefficients. */
    public static Fit unsolved(Layout layout, double[] tables, double[] errors, double[] constants) {

        double[][] zeros = new double[1][layout.size()];
        return of(
                layout,
                zeros,
                Prior.none(layout),
                zeros,
                new double[1],
                new double[][] {errors},
                tables,
                constants,
                1,
                0);
    }

    public static Fit restore(State state, Layout layout, Loss loss, int outputs) {
        Prior prior = Prior.restore(state, layout);
        double[] variances = prior.variances();
        int used = used(layout, variances, new double[layout.size()]).length;
        List<State> saved = state.children("outputs", outputs);
        return of(
                layout,
                byOutput(
                        outputs,
                        k -> spread(
                                layout,
                                variances,
                                saved.get(k).numbers("coefficients", used, -MAX_COEFFICIENT, MAX_COEFFICIENT))),
                prior,
                byOutput(outputs, k -> spread(layout, variances, saved.get(k).numbers("information", used, 0, LIMIT))),
                state.numbers("rowInformation", outputs, 0, LIMIT),
                byOutput(outputs, k -> saved.get(k).numbers("errors", curveCells(layout), 0, MAX_COEFFICIENT)),
                state.numbers(
                        "bends",
                        state.numbers("bends").length == 0 ? 0 : layout.cells(),
                        -MAX_COEFFICIENT,
                        MAX_COEFFICIENT),
                state.numbers("constants", loss.estimatedConstants(), 1e-300, LIMIT),
                state.number("dispersion", Dispersion.LEAST, LIMIT),
                state.number("freedom", 0, (double) State.MAX_COUNT));
    }

    /** Only the blocks in use are saved. */
    public State state() {
        List<State> saved = new ArrayList<>();
        for (int k = 0; k < outputs(); k++) {
            saved.add(new State()
                    .put("coefficients", used(layout, variances(), coefficients[k]))
                    .put("information", used(layout, variances(), information[k]))
                    .put("errors", errors[k]));
        }
        return prior.save(new State())
                .put("rowInformation", rowInformation)
                .put("dispersion", dispersion)
                .put("freedom", freedom)
                .put("constants", constants)
                .put("bends", bends)
                .putChildren("outputs", saved);
    }

    /** Each block's prior variance; zero for a block that is not in use. */
    public double[] variances() {
        return prior.variances();
    }

    public boolean isSolved() {
        return freedom > 0;
    }

    /**
     * How many rows it takes until more of the same kind will hardly move this fit. The error of estimation is then about
     * 2% of the noise. Under a logarithm or a logit, a row with little information counts as part of one.
     */
    public double rowsToSettle(Link link) {
        if (!isSolved()) {
            return Double.POSITIVE_INFINITY;
        }
        double perRow = link.isCurved() ? Arrays.stream(rowInformation).min().orElseThrow() / dispersion : 1;
        return SETTLED_ROWS_PER_COEFFICIENT * freedom / Math.min(1, perRow);
    }

    public int outputs() {
        return coefficients.length;
    }

    /** Each row's sums of terms. */
    public double[][] predict(Design rows) {
        return rows.predict(layout, tables);
    }

    /** The same fit with other coefficients. */
    public Fit with(double[][] others) {
        return of(layout, others, prior, information, rowInformation, errors, bends, constants, dispersion, freedom);
    }

    /** The same coefficients, with the bends that give these tables. */
    public Fit bentTo(double[] wanted) {
        double[] needed = Vectors.plus(wanted, -1, layout.expand(coefficients[0], variances()));
        return of(
                layout,
                coefficients,
                prior,
                information,
                rowInformation,
                errors,
                needed,
                constants,
                dispersion,
                freedom);
    }

    /** About the same fit on another layout, and exactly the same wherever the knots have stayed. */
    public Fit carried(Transfer transfer) {
        Layout to = transfer.to();
        return of(
                to,
                byOutput(outputs(), k -> transfer.withSameLines(coefficients[k])),
                prior.carried(transfer),
                byOutput(outputs(), k -> transfer.coefficients(information[k])),
                rowInformation,
                byOutput(
                        outputs(),
                        k -> Arrays.copyOf(transfer.values(Arrays.copyOf(errors[k], layout.cells())), curveCells(to))),
                bends.length == 0 ? bends : transfer.values(bends),
                constants,
                dispersion,
                freedom);
    }

    /** With outputs for new classes. Each begins as the mean of the others, far enough below to be improbable. */
    public Fit withOutputs(int outputs, double logRows) {
        int known = outputs();
        double[] start = new double[layout.size()];
        Stream.of(coefficients).forEach(own -> Vectors.add(start, 1.0 / known, own));
        start[0] -= logRows;
        return of(
                layout,
                byOutput(outputs, k -> k < known ? coefficients[k] : start),
                prior,
                byOutput(outputs, k -> information[Math.min(k, known - 1)]),
                Arrays.copyOf(rowInformation, outputs),
                byOutput(outputs, k -> errors[Math.min(k, known - 1)]),
                bends,
                constants,
                dispersion,
                freedom);
    }

    /** Whether every number is one that a saved state may hold. */
    public boolean isBounded() {
        return Stream.of(coefficients).allMatch(own -> Vectors.within(own, MAX_COEFFICIENT))
                && Stream.of(information).allMatch(own -> Vectors.within(own, LIMIT))
                && Vectors.within(variances(), LIMIT)
                && Vectors.within(prior.outliers(), LIMIT)
                && Vectors.within(constants, LIMIT)
                && dispersion <= LIMIT
                && freedom >= 0;
    }

    public long bytes() {
        return layout.bytes() + 8L * outputs() * (4L * layout.size() + 2L * layout.cells());
    }

    private static int curveCells(Layout layout) {
        return layout.tableAt(layout.pair(0));
    }

    private static double[] used(Layout layout, double[] variances, double[] all) {
        double[] used = new double[all.length];
        int count = 0;
        for (Layout.Placed placed : layout.blocks()) {
            int size = variances[placed.number()] > 0 ? placed.block().size() : 0;
            System.arraycopy(all, placed.at(), used, count, size);
            count += size;
        }
        return Arrays.copyOf(used, count);
    }

    private static double[] spread(Layout layout, double[] variances, double[] used) {
        double[] all = new double[layout.size()];
        int count = 0;
        for (Layout.Placed placed : layout.blocks()) {
            int size = variances[placed.number()] > 0 ? placed.block().size() : 0;
            System.arraycopy(used, count, all, placed.at(), size);
            count += size;
        }
        return all;
    }
}
