package io.fsgd.learn.auto;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Nodes;
import io.fsgd.learn.auto.input.Arrivals;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.forecast.Forecaster;
import io.fsgd.learn.interval.Calibration;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.loss.ErrorScale;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.MultinomialLoss;
import io.fsgd.learn.metrics.Scorecard;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the scorecard, the intervals and the schedule what was predicted for rows before they were learned. */
final class Scoring {
    private final Loss loss;
    private final Scorecard scorecard;
    private final Intervals intervals;
    private final Learned learned;
    private final RowBuffer rows;
    private final Design design;
    private final int from;
    private @Nullable Curve @Nullable [] curves;

    /**
     * What is looked up for each row on one input.
     *
     * @param positions of the nodes among the rows' ranks; null for levels
     * @param at where its table begins
     * @param counts whether its error counts in a row's variance
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Curve(Nodes.Places rows, double @Nullable [] positions, int at, boolean counts) {}

    /** For the rows of a design, which are the last of a buffer. */
    Scoring(Loss loss, Scorecard scorecard, Intervals intervals, Learned learned, RowBuffer rows, Design design) {
        this.loss = loss;
        this.scorecard = scorecard;
        this.intervals = intervals;
        this.learned = learned;
        this.rows = rows;
        this.design = design;
        from = rows.size() - design.size();
    }

    /** Shows the intervals the errors that a model whose features have changed now makes on rows that it has kept. */
    static void recalibrate(Loss loss, Intervals intervals, Learned learned, RowBuffer rows, double spread) {
        Design design = new Design(rows);
        double[] sums = learned.fit().predict(design)[0];
        Scoring scoring = new Scoring(loss, new Scorecard(loss), intervals, learned, rows, design);
        for (int r = 0; r < rows.size(); r++) {
            scoring.recordError(r, sums[r] + rows.extra(RowBuffer.OFFSET)[r], spread);
        }
    }

    /**
     * Scores the rows.
     *
     * @param sums what was predicted for them, by output
     * @param spreads of a model with a time, the size of each one's expected error as a multiple of the usual
     * @param known how many of the classes the prediction knew of
     */
    void score(Arrivals arrivals, double[][] sums, double @Nullable [] spreads, List<String> classes, int known) {
        double[] served = arrivals.served();
        @Nullable String[] servedLabels = arrivals.servedLabels();
        double[] probabilities = new double[known];
        for (int r = 0; r <= arrivals.size(); r++) {
            for (int i = 0; i < arrivals.weightless()[r]; i++) {
                scorecard.record(0, 0, 0, 0);
            }
            if (r == arrivals.size()) {
                return;
            }
            double y = rows.extra(RowBuffer.TARGET)[from + r];
            double weight = rows.extra(RowBuffer.WEIGHT)[from + r];
            double frequency = rows.extra(RowBuffer.FREQUENCY)[from + r];
            if (servedLabels.length > 0 && !Double.isNaN(served[r])) {
                scorecard.recordClass(classes.get((int) y), served[r], servedLabels[r], weight, frequency);
            } else if (servedLabels.length > 0) {
                int row = r;
                Arrays.setAll(probabilities, k -> sums[k][row]);
                MultinomialLoss.softmax(probabilities, known);
                scorecard.recordClass(
                        classes.get((int) y), classes.subList(0, known), probabilities, weight, frequency);
            } else {
                double offset = rows.extra(RowBuffer.OFFSET)[from + r];
                double eta = Double.isNaN(served[r]) ? sums[0][r] + offset : loss.link(served[r]);
                scorecard.record(y, eta, weight, offset, frequency);
                recordError(r, eta, spreads == null ? 1 : spreads[r]);
            }
        }
    }

    /** Tells a test for surprise the losses of the last of the rows, under a fit of about this many. */
    void watch(Surprise surprise, double[][] sums, int count, double rowsSolved, double expectedLoss) {
        int first = design.size() - count;
        // With no fence, or a shift to targets that look wild at first would be no surprise.
        double[] losses = Likelihood.of(
                        loss.withConstants(learned.fit().constants()), rows, from + first, rows.size(), Fence.OPEN)
                .losses(Arrays.stream(sums)
                        .map(own -> Arrays.copyOfRange(own, first, own.length))
                        .toArray(double[][]::new));
        List<Axis> axes = learned.layout().axes();
        for (int r = 0; r < count; r++) {
            boolean hasNewValue = false;
            for (int a = 0; a < axes.size() && !hasNewValue; a++) {
                hasNewValue = !axes.get(a).input().isOfTime() && isNew(a, design.value(a, first + r), rowsSolved);
            }
            surprise.add(losses[r], expectedLoss, hasNewValue);
        }
    }

    /** Whether a value lies beyond the knots, or is a level of which the fit has seen few rows or none. */
    private boolean isNew(int input, double value, double rowsSolved) {
        Axis axis = learned.layout().axes().get(input);
        if (axis.isNew(value) || !axis.input().hasLevels()) {
            return axis.isNew(value);
        }
        double weight = learned.counts()[learned.layout().tableAt(Layout.curve(input)) + (int) value];
        return weight * rowsSolved < Surprise.LATEST_ROWS * learned.counts()[0];
    }

    /** Tells the intervals where a row lies, how uncertain its sum was and how far off. A wild target is passed over. */
    private void recordError(int r, double eta, double spread) {
        double y = rows.extra(RowBuffer.TARGET)[from + r];
        double offset = rows.extra(RowBuffer.OFFSET)[from + r];
        if (!intervals.wants(y) || learned.fence().excludes(loss.linkFunction().lessOffset(y, offset))) {
            return;
        }
        double[] places = new double[rows.inputs()];
        double variance = locate(r, places);
        intervals.record(places, y, eta, rows.extra(RowBuffer.FREQUENCY)[from + r], spread);
        intervals.noteVariance(variance);
    }

    /** Says whether the rows lie inside the 90% intervals around other sums. */
    Forecaster.Coverage coverage() {
        if (loss.errorScale() == ErrorScale.NONE) {
            return (r, eta, spread, ofStates) -> false;
        }
        Calibration.Level level = intervals.calibration().at(0.9);
        Prediction prediction = new Prediction(0);
        double[] places = new double[rows.inputs()];
        return (r, eta, spread, ofStates) -> {
            prediction.value = loss.response(eta);
            double variance = locate(r, places);
            level.enclose(prediction, places, eta, ofStates + level.beyondUsual(variance), spread);
            double y = rows.extra(RowBuffer.TARGET)[from + r];
            return y >= prediction.lower && y <= prediction.upper;
        };
    }

    /** Writes a row's places as the intervals take them, and returns the posterior variance of its sum. */
    private double locate(int r, double[] places) {
        if (curves == null) {
            curves = IntStream.range(0, places.length).mapToObj(this::curve).toArray(Curve[]::new);
        }
        double[] errors = learned.fit().errors()[0];
        double variance = 0;
        for (int a = 0; a < places.length; a++) {
            Curve curve = curves[a];
            if (curve == null) {
                continue;
            }
            int node = curve.rows().nodes()[r];
            double[] positions = curve.positions();
            double[] fractions = curve.rows().fractions();
            if (positions == null) {
                places[a] = Intervals.placeOfLevel((int) design.value(a, r));
            } else {
                double further = fractions == null ? 0 : fractions[r] * (positions[node + 1] - positions[node]);
                places[a] = Intervals.place(node == Input.MISSING ? Double.NaN : positions[node] + further);
            }
            double error = curve.counts() ? errors[curve.at() + node] : 0;
            variance += error * error;
        }
        return variance;
    }

    /** The intervals take no note of the calendar. */
    private @Nullable Curve curve(int a) {
        Axis axis = learned.layout().axes().get(a);
        Input input = axis.input();
        return input.isOfCalendar()
                ? null
                : new Curve(
                        design.places(a, axis.nodes()),
                        input.hasLevels() ? null : axis.warp().positions(),
                        learned.layout().tableAt(Layout.curve(a)),
                        !learned.support().ties(a) && !input.isFollowed());
    }
}
