package io.fsgd.learn.auto;

import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Nodes;
import io.fsgd.learn.auto.input.Arrivals;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.MultinomialLoss;
import io.fsgd.learn.metrics.Scorecard;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the scorecard and the intervals what was predicted for rows before they were learned. */
final class Scoring {
    private final Loss loss;
    private final Scorecard scorecard;
    private final Arrivals arrivals;
    private final RowBuffer rows;
    private final Errors errors;

    /**
     * For rows that have just arrived, which are the last of a buffer and all of a design. Neither is changed later, so
     * they may be scored while they are being learned.
     */
    Scoring(
            Loss loss,
            Scorecard scorecard,
            Intervals intervals,
            Learned learned,
            Arrivals arrivals,
            RowBuffer rows,
            Design design) {
        this.loss = loss;
        this.scorecard = scorecard;
        this.arrivals = arrivals;
        this.rows = rows;
        errors = new Errors(loss, intervals, learned, rows, design);
    }

    /**
     * Scores the rows.
     *
     * @param sums what was predicted for them, by output
     * @param known how many of the classes the prediction knew of
     */
    void score(double[][] sums, List<String> classes, int known) {
        int size = arrivals.size();
        int[] weightless = arrivals.weightless();
        double[] served = arrivals.served();
        @Nullable String[] servedLabels = arrivals.servedLabels();
        double[] probabilities = new double[known];
        for (int r = 0; r <= size; r++) {
            for (int i = 0; i < weightless[r]; i++) {
                scorecard.record(0, 0, 0, 0);
            }
            if (r == size) {
                return;
            }
            int at = rows.size() - size + r;
            double y = rows.extra(RowBuffer.TARGET)[at];
            double weight = rows.extra(RowBuffer.WEIGHT)[at];
            double frequency = rows.extra(RowBuffer.FREQUENCY)[at];
            if (servedLabels.length > 0 && !Double.isNaN(served[r])) {
                scorecard.recordClass(classes.get((int) y), served[r], servedLabels[r], weight, frequency);
            } else if (servedLabels.length > 0) {
                int row = r;
                Arrays.setAll(probabilities, k -> sums[k][row]);
                MultinomialLoss.softmax(probabilities, known);
                scorecard.recordClass(
                        classes.get((int) y), classes.subList(0, known), probabilities, weight, frequency);
            } else {
                double offset = rows.extra(RowBuffer.OFFSET)[at];
                double eta = Double.isNaN(served[r]) ? sums[0][r] + offset : loss.link(served[r]);
                scorecard.record(y, eta, weight, offset, frequency);
                errors.record(r, eta);
            }
        }
    }

    /** Shows the intervals the errors that a model whose features have changed now makes on rows that it has kept. */
    static void recalibrate(Loss loss, Intervals intervals, Learned learned, RowBuffer rows) {
        Design design = new Design(rows);
        double[] sums = learned.fit().predict(design)[0];
        Errors errors = new Errors(loss, intervals, learned, rows, design);
        for (int r = 0; r < rows.size(); r++) {
            errors.record(r, sums[r] + rows.extra(RowBuffer.OFFSET)[r]);
        }
    }

    /** Tells the intervals where rows lie and how far off their predictions were. */
    private static final class Errors {
        private final Loss loss;
        private final Intervals intervals;
        private final Fence fence;
        private final RowBuffer rows;
        private final int from;
        /** For each input on knots, the rows' places and the knots' positions. */
        private final Nodes.@Nullable Places[] places;

        private final double[][] positions;
        private final double[] own;

        /** For the rows of a design, which are the last of a buffer. */
        Errors(Loss loss, Intervals intervals, Learned learned, RowBuffer rows, Design design) {
            this.loss = loss;
            this.intervals = intervals;
            this.rows = rows;
            fence = learned.fence();
            from = rows.size() - design.size();
            places = new Nodes.Places[rows.inputs()];
            positions = new double[rows.inputs()][];
            own = new double[rows.inputs()];
            for (int a = 0; a < places.length; a++) {
                Axis axis = learned.layout().axes().get(a);
                places[a] = axis.input().hasLevels() ? null : design.places(a, axis.nodes());
                positions[a] = axis.warp().positions();
            }
        }

        /** A wild target is passed over. */
        void record(int r, double eta) {
            double y = rows.extra(RowBuffer.TARGET)[from + r];
            if (intervals.wants(y)
                    && !fence.excludes(
                            loss.linkFunction() == Link.IDENTITY ? y - rows.extra(RowBuffer.OFFSET)[from + r] : y)) {
                for (int a = 0; a < own.length; a++) {
                    own[a] = place(a, r);
                }
                intervals.record(own, y, eta, rows.extra(RowBuffer.FREQUENCY)[from + r]);
            }
        }

        private double place(int a, int r) {
            Nodes.Places onKnots = places[a];
            if (onKnots == null) {
                return Intervals.placeOfLevel((int) rows.column(a)[from + r]);
            }
            int slot = onKnots.nodes()[r];
            double[] fractions = onKnots.fractions();
            double further = fractions == null ? 0 : fractions[r] * (positions[a][slot + 1] - positions[a][slot]);
            return Intervals.place(slot == Input.MISSING ? Double.NaN : positions[a][slot] + further);
        }
    }
}
