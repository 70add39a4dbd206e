package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Follows a drifting stream at several speeds, and blends them for predictions a given number of rows ahead.
 *
 * <p>Each <em>tracker</em> learns what the slow average leaves over. All are frozen once per horizon, and the blend is
 * fitted to the frozen ones. Fitted to the live ones, it would favour whichever merely repeats the last error.
 */
final class Tracking {
    // The trackers on the whole basis: the share of a row's error that each takes up, and its life in horizons.
    private static final double[] STRIDES = {0.2, 0.04};
    private static final double[] LIVES = {40, 400};
    /** Those are followed by the iterate's lead over the average, and then by two that move only the intercept. */
    private static final int LEAD = STRIDES.length;

    private static final int CURVED = LEAD + 1;
    private static final int LEVELS = 2;
    /** How many horizons back the blend is fitted. */
    private static final double BLEND_HORIZONS = 100;

    private final int horizon;
    private final Blend blend = new Blend(CURVED + LEVELS);
    private final double[] outputs = new double[CURVED + LEVELS];
    private final double[][] live = new double[LEAD][];
    /** The trackers on the whole basis, the lead, and last the average. */
    private final double[][] frozen = new double[CURVED + 1][];

    private double[] levels = new double[LEVELS];
    private double[] frozenLevels = new double[LEVELS];
    private double[] rates = new double[0];
    private int sinceFreeze;

    Tracking(int horizon, Fit fit) {
        this.horizon = horizon;
        reset(fit);
        retune(fit);
    }

    void reset(Fit fit) {
        Arrays.setAll(live, k -> new double[fit.layout.size]);
        Arrays.setAll(frozen, k -> k == CURVED ? fit.average.clone() : new double[fit.layout.size]);
        Arrays.fill(levels, 0);
        Arrays.fill(frozenLevels, 0);
        blend.reset();
    }

    void restore(State state) {
        int size = live[0].length;
        List<State> saved = state.children("vectors", live.length + frozen.length);
        Arrays.setAll(live, k -> saved.get(k).numbers("values", size, -Fit.LIMIT, Fit.LIMIT));
        Arrays.setAll(frozen, k -> saved.get(LEAD + k).numbers("values", size, -Fit.LIMIT, Fit.LIMIT));
        levels = state.numbers("levels", LEVELS, -Fit.LIMIT, Fit.LIMIT);
        frozenLevels = state.numbers("frozenLevels", LEVELS, -Fit.LIMIT, Fit.LIMIT);
        rates = state.numbers("rates", size, 0, Fit.LIMIT);
        sinceFreeze = state.integer("sinceFreeze", 0, horizon);
        blend.restore(state);
    }

    void carry(Transfer transfer) {
        Arrays.setAll(live, k -> transfer.carried(live[k]));
        Arrays.setAll(frozen, k -> transfer.carried(frozen[k]));
    }

    /** What varies much over the data is taken to vary much over time. */
    void retune(Fit fit) {
        rates = new double[fit.layout.size];
        double largest = Double.MIN_NORMAL;
        for (int b = 0; b < fit.variances.length; b++) {
            Block block = fit.layout.blocks.get(b);
            double rate = Math.sqrt(fit.variances[b]);
            Arrays.fill(rates, block.at(), block.end(), rate);
            largest = Math.max(largest, rate);
        }
        rates[Layout.INTERCEPT] = largest;
    }

    /**
     * Learns the row that the model has just evaluated, and returns what the frozen blend predicted for it.
     *
     * @param eta the average's prediction, offset included
     */
    double learn(Model model, double y, double offset, double weight, double eta) {
        if (sinceFreeze >= Math.min(horizon, model.steps / 4)) {
            freeze(model);
        }
        sinceFreeze++;
        BasisRow row = model.row;
        Response response = model.response;
        for (int k = 0; k < outputs.length; k++) {
            outputs[k] = k < CURVED ? row.dot(frozen[k]) : frozenLevels[k - CURVED];
        }
        double correction = blend.of(outputs);
        double predicted = row.dot(frozen[CURVED]) + correction + offset;
        response.at(y, predicted, offset);
        blend.add(outputs, weight * (response.slope + response.curvature * correction), weight * response.curvature);

        double usual = model.fit.information[Layout.INTERCEPT] / model.informedRows;
        double energy = row.energy(rates);
        for (int k = 0; k < LEAD && energy > 0; k++) {
            response.at(y, eta + row.dot(live[k]), offset);
            row.step(live[k], newton(response, weight * STRIDES[k], usual) / energy, rates);
        }
        for (int k = 0; k < LEVELS; k++) {
            response.at(y, eta + levels[k], offset);
            levels[k] += newton(response, weight * (k == 0 ? 0.5 : 1.0 / (horizon + 9)), usual);
        }
        return predicted;
    }

    /** Adds the live trackers to the average, which it overwrites. */
    double[] blended(double[] average, double[] iterate) {
        Kernel.LOOPS.average(average, iterate, blend.weights[LEAD], average.length);
        for (int k = 0; k < LEAD; k++) {
            Kernel.LOOPS.step(average, 0, blend.weights[k], live[k], 0, average.length);
        }
        for (int k = 0; k < LEVELS; k++) {
            average[Layout.INTERCEPT] += blend.weights[CURVED + k] * levels[k];
        }
        return average;
    }

    boolean bounded() {
        return Arrays.stream(live).allMatch(Fit::bounded)
                && Arrays.stream(frozen).allMatch(Fit::bounded)
                && Fit.bounded(levels)
                && blend.bounded();
    }

    State state() {
        List<State> vectors = new ArrayList<>();
        Arrays.stream(live).forEach(values -> vectors.add(new State().put("values", values)));
        Arrays.stream(frozen).forEach(values -> vectors.add(new State().put("values", values)));
        State state = new State()
                .put("sinceFreeze", sinceFreeze)
                .put("levels", levels)
                .put("frozenLevels", frozenLevels);
        blend.save(state);
        return state.putChildren("vectors", vectors).put("rates", rates);
    }

    private static double newton(Response response, double share, double usualCurvature) {
        return Math.min(1, share) * response.slope / Math.max(response.curvature, usualCurvature);
    }

    private void freeze(Model model) {
        Fit fit = model.fit;
        int size = fit.layout.size;
        System.arraycopy(fit.average, 0, frozen[CURVED], 0, size);
        Kernel.LOOPS.average(frozen[CURVED], fit.iterate, fit.pending(model.pace.perRow(model.steps - 1)), size);
        System.arraycopy(fit.iterate, 0, frozen[LEAD], 0, size);
        Kernel.LOOPS.step(frozen[LEAD], 0, -1, frozen[CURVED], 0, size);
        for (int k = 0; k < LEAD; k++) {
            System.arraycopy(live[k], 0, frozen[k], 0, size);
            Model.scale(live[k], 1 - sinceFreeze / (LIVES[k] * Math.max(horizon, 10)));
        }
        System.arraycopy(levels, 0, frozenLevels, 0, LEVELS);
        // The errors within one horizon are far from independent, so together they count as few rows.
        blend.solve(
                model.response.dispersion() * Math.sqrt(sinceFreeze) * 4,
                1 - sinceFreeze / Math.max(2000, BLEND_HORIZONS * horizon));
        sinceFreeze = 0;
    }
}
