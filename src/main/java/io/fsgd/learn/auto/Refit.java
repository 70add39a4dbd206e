package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.Shuffle;
import java.util.Arrays;
import java.util.List;

/**
 * One spell of work on the sample: a change of basis, and shuffled passes with the same step as the stream's.
 *
 * <p>During the warm-up the sample is the whole stream, so the passes simply fit it. Later, each earlier row stands
 * for many and pulls towards what the model said of it before the recent rows came. That keeps what the whole stream
 * taught, however small the sample.
 */
final class Refit {
    /** Up to about this many rows, the target's whole spread has a say in the dispersion. */
    private static final double PRIOR_ROWS = 20;

    /** In the last pass, the earlier passes count as this share of one. */
    private static final double HEAD_START = 0.1;

    private final Model model;
    private final Sample sample;
    private final int inputs;
    /** Whether the passes have only the sample's targets to go by. */
    private final boolean whole;

    private final double[] weights;
    /** For each earlier row, what the anchor predicts, without the offset. */
    private final double[] then;

    private final double[] places;
    private boolean cold;
    private boolean ran;
    private int passes;

    /** The slope and the curvature at each row of the sample, and where it lies on each axis. */
    @SuppressWarnings("ArrayRecordComponent")
    record Residuals(double[] slopes, double[] curvatures, double[] places) {}

    /** If {@code cold}, what was learned so far is dropped. */
    Refit(Model model, boolean cold) {
        this.model = model;
        this.cold = cold;
        sample = model.sample;
        inputs = sample.inputs;
        whole = cold || sample.past == 0;
        weights = new double[sample.size];
        double rows = (double) Math.min(model.steps, model.pace.rangeMemory());
        Arrays.setAll(weights, r -> model.relative(sample.extra(r, Sample.WEIGHT)) * sample.multiplicity(r, rows));
        places = new double[sample.size * inputs];
        locate();
        then = new double[whole || model.pace.forgets() ? 0 : sample.past];
        Arrays.setAll(then, r -> expand(r).dot(model.fit.anchor));
    }

    /** What {@link Drift} would make of some of the earlier rows. */
    static double pastCorrelation(Model model) {
        Drift drift = new Drift();
        Sample sample = model.sample;
        Fit fit = model.fit;
        double[] places = new double[sample.inputs];
        for (int r = 0; r < sample.past; r += 4) {
            fit.layout.locate(sample.cells, r * sample.width, places, 0);
            fit.layout.expand(places, 0, model.row);
            fit.evaluate(model.row);
            double weight = model.relative(sample.extra(r, Sample.WEIGHT));
            model.respond(r, fit.ofAverage);
            drift.note(weight * model.response.slope, weight * model.response.curvature, fit.ofIterate - fit.ofAverage);
        }
        return drift.correlation();
    }

    /** Moves the model to these axes and pairs. Terms that changed get their counts from the sample. */
    void adopt(Axis[] axes, List<Pair> pairs) {
        Fit before = model.fit;
        if (!cold && Arrays.equals(axes, before.layout.axes) && pairs.equals(before.layout.pairs)) {
            return;
        }
        Transfer transfer = model.adopt(new Layout(axes, pairs));
        if (!Arrays.equals(axes, before.layout.axes)) {
            locate();
        }
        if (cold) {
            startAnew();
        }
        survey();
        if (!cold && (sample.past > 0 || (double) model.steps > model.pace.memory())) {
            Fit fit = model.fit;
            int total = Layout.INTERCEPT;
            Model.scale(fit.information, before.information[total] / fit.information[total]);
            Model.scale(fit.counts, before.counts[total] / fit.counts[total]);
            transfer.copyCounts(before, fit);
        }
    }

    /** Makes passes over the sample. The earlier rows' own targets count by {@code trust}, from 0 to 1. */
    void run(int epochs, double trust) {
        Fit fit = model.fit;
        double believed = whole ? 1 : trust;
        fit.startFrom(model.averaged());
        // A row that stands for many brings its noise as many times.
        double noise = 1 + believed * believed * (sample.multiplicity(0, model.informedRows) - 1);
        for (int epoch = 0; epoch < epochs; epoch++) {
            model.freedom = Shrinkage.setRates(
                    fit,
                    model.response.dispersion() * Math.max(1, noise),
                    model.response.target.spread(),
                    sample.size,
                    Pace.FULL_STRIDE);
            double surprise = pass(believed, epoch == epochs - 1);
            if (whole && (cold || epoch == epochs - 1 || (epoch == epochs / 2 && !model.response.isSquare()))) {
                surprise = survey();
            }
            if (whole) {
                setDispersion(surprise);
            }
            // After the warm-up the coefficients barely move, but in a new basis they may have quite other sizes.
            if (epoch < epochs - 2 || !whole) {
                Shrinkage.estimate(fit, model.response.target.spread());
            }
            cold = false;
        }
        System.arraycopy(fit.average, 0, fit.iterate, 0, fit.layout.size);
        ran = true;
    }

    Residuals residuals() {
        double[] slopes = new double[sample.size];
        double[] curvatures = new double[sample.size];
        double[] coefficients = model.averaged();
        for (int r = 0; r < sample.size; r++) {
            double weight = model.relative(sample.extra(r, Sample.WEIGHT));
            model.respond(r, expand(r).dot(coefficients));
            slopes[r] = weight * model.response.slope;
            curvatures[r] = weight * model.response.curvature;
        }
        return new Residuals(slopes, curvatures, places);
    }

    /** Says whether any pass was made. */
    boolean finish() {
        if (ran && whole) {
            Arrays.stream(model.books).forEach(LevelBook::caughtUp);
        }
        return ran;
    }

    private void startAnew() {
        model.fit = new Fit(model.fit.layout);
        model.fit.iterate[Layout.INTERCEPT] = model.response.target.constant();
        model.fit.average[Layout.INTERCEPT] = model.response.target.constant();
        model.informedRows = (double) Math.min(model.steps, model.pace.rangeMemory());
        model.response.reset();
        if (model.tracking != null) {
            model.tracking.reset(model.fit);
        }
    }

    /** One shuffled pass, which returns the mean surprise. The last one averages all its iterates nearly alike. */
    private double pass(double trust, boolean last) {
        Fit fit = model.fit;
        Response response = model.response;
        Shuffle shuffle = new Shuffle(sample.size, model.steps * 64 + passes++);
        double surprise = 0;
        double total = 0;
        double perRow = 2.0 / (sample.size + 2);
        for (int turn = 0; turn < sample.size; turn++) {
            int r = shuffle.at(turn);
            BasisRow row = expand(r);
            fit.evaluate(row);
            double y = sample.extra(r, Sample.TARGET);
            double offset = sample.extra(r, Sample.OFFSET);
            double beyond = cold ? 0 : (1 - fit.pending(perRow)) * (fit.ofIterate - fit.ofAverage);
            double eta = fit.ofIterate - beyond + offset;
            if (r < then.length) {
                response.recall(y, then[r] + offset, eta, offset, trust);
            } else {
                response.at(y, eta, offset);
            }
            double curvature = weights[r] * response.curvature;
            fit.step(row, weights[r] * response.slope - curvature * beyond, curvature);
            surprise += weights[r] * response.surprise();
            total += weights[r];
            if (whole) {
                response.followScale(Math.min(1, 4.0 / sample.size));
            }
            if (++fit.sinceTick >= fit.tickRows || turn == sample.size - 1) {
                perRow = last ? 1 / (turn + 1 + HEAD_START * sample.size) : perRow;
                fit.tick(perRow, sample.size, 1 - trust);
            }
        }
        return surprise / total;
    }

    /** Counts the sample anew at the average, and returns the mean surprise. */
    private double survey() {
        Fit fit = model.fit;
        Arrays.fill(fit.information, 0);
        Arrays.fill(fit.counts, 0);
        double surprise = 0;
        for (int r = 0; r < sample.size; r++) {
            BasisRow row = expand(r);
            model.respond(r, row.dot(fit.average));
            fit.count(row, weights[r], weights[r] * model.response.curvature);
            surprise += weights[r] * model.response.surprise();
        }
        return surprise / fit.counts[Layout.INTERCEPT];
    }

    /** The errors on the sample are too small by what the fit took up, and say little while the rows are few. */
    private void setDispersion(double meanSurprise) {
        double rows = sample.size;
        double prior = model.response.priorDispersion() * Math.min(1, PRIOR_ROWS / rows);
        model.response.setDispersion((meanSurprise * rows + prior) / Math.max(rows - model.freedom, 0.3 * rows));
    }

    private void locate() {
        for (int r = 0; r < sample.size; r++) {
            model.fit.layout.locate(sample.cells, r * sample.width, places, r * inputs);
        }
    }

    private BasisRow expand(int r) {
        model.fit.layout.expand(places, r * inputs, model.row);
        return model.row;
    }
}
