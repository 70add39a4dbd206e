package io.fsgd.learn.format1;

import io.fsgd.learn.Forgetting;
import io.fsgd.learn.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out the coefficients that predicted: a running average of the gradient steps' iterate, to which a model with a
 * horizon added a blend of faster trackers.
 */
final class Coefficients {
    /** No number in a sound state comes near this. */
    static final double LIMIT = 1e250;

    /** The average was brought up to date at least once in this many rows. */
    private static final int MAX_PENDING_ROWS = 512;

    private static final double HORIZONS_KEPT = 50;
    private static final double MIN_MEMORY = 2000;

    // The blend weighs two trackers on the whole basis, the iterate's lead over the average, and two on the intercept.
    private static final int TRACKERS = 2;
    private static final int LEVEL_TRACKERS = 2;
    private static final int BLENDED = TRACKERS + 1 + LEVEL_TRACKERS;
    /** The trackers, and frozen copies of them, of the lead and of the average. */
    private static final int VECTORS = 2 * TRACKERS + 2;

    private Coefficients() {}

    /** Roughly how many rows back the average reached; infinite if the model does not forget. */
    static double memory(@Nullable Forgetting forgetting) {
        if (forgetting == null) {
            return Double.POSITIVE_INFINITY;
        }
        Double halfLife = forgetting.halfLife();
        return halfLife != null
                ? halfLife / StrictMath.log(2)
                : Math.max(MIN_MEMORY, HORIZONS_KEPT * forgetting.horizon());
    }

    static double[] read(State state, int size, long rows, @Nullable Forgetting forgetting) {
        State fit = state.child("fit");
        double[] iterate = fit.numbers("iterate", size, -LIMIT, LIMIT);
        double[] average = fit.numbers("average", size, -LIMIT, LIMIT);
        fit.numbers("anchor", size, -LIMIT, LIMIT);
        fit.numbers("rates", size, 0, LIMIT);
        fit.integer("tickRows", 1, MAX_PENDING_ROWS);
        double memory = memory(forgetting);
        double early = 2 / ((double) rows + 2);
        double perRow = early * memory > 1 ? early : 1 / memory;
        moveTowards(average, iterate, Math.min(fit.integer("sinceTick", 0, MAX_PENDING_ROWS) * perRow, 1));
        if (forgetting != null && forgetting.halfLife() == null) {
            checkTracking(state.child("tracking"), size, forgetting.horizon());
            addTrackers(state.child("tracking"), average, iterate);
        }
        return average;
    }

    private static void addTrackers(State tracking, double[] average, double[] iterate) {
        double[] weights = tracking.numbers("blend", BLENDED, -0.5, 1.5);
        List<State> vectors = tracking.children("vectors");
        moveTowards(average, iterate, weights[TRACKERS]);
        for (int k = 0; k < TRACKERS; k++) {
            double[] tracker = vectors.get(k).numbers("values");
            for (int j = 0; j < average.length; j++) {
                average[j] += weights[k] * tracker[j];
            }
        }
        double[] levels = tracking.numbers("levels", LEVEL_TRACKERS, -LIMIT, LIMIT);
        for (int k = 0; k < LEVEL_TRACKERS; k++) {
            average[Layout.INTERCEPT] += weights[TRACKERS + 1 + k] * levels[k];
        }
    }

    private static void checkTracking(State tracking, int size, int horizon) {
        tracking.children("vectors", VECTORS).forEach(vector -> vector.numbers("values", size, -LIMIT, LIMIT));
        tracking.numbers("frozenLevels", LEVEL_TRACKERS, -LIMIT, LIMIT);
        tracking.numbers("rates", size, 0, LIMIT);
        tracking.integer("sinceFreeze", 0, horizon);
        tracking.numbers("products", BLENDED, -LIMIT, LIMIT);
        tracking.numbers("squares", BLENDED * BLENDED, -LIMIT, LIMIT);
    }

    private static void moveTowards(double[] average, double[] iterate, double share) {
        for (int j = 0; j < average.length; j++) {
            average[j] += share * (iterate[j] - average[j]);
        }
    }
}
