package io.fsgd.learn.auto;

import io.fsgd.learn.State;

/**
 * Tells whether the latest rows differ from the earlier ones. If they do, the iterate has moved towards them, and so
 * its lead over the average foretells their errors.
 */
final class Drift {
    private static final double NOTABLE = 0.1;

    private double rows;
    private double products;
    private double errors;
    private double leads;

    /** The slope and the curvature include the row's weight. */
    void note(double slope, double curvature, double lead) {
        rows++;
        products += slope * lead;
        errors += slope / curvature * slope;
        leads += curvature * lead * lead;
    }

    double correlation() {
        return errors > 0 && leads > 0 ? products / Math.sqrt(errors) / Math.sqrt(leads) : 0;
    }

    /** Whether the correlation is clearly above this one. */
    boolean exceeds(double usual) {
        return correlation() - usual > NOTABLE + 3 / Math.sqrt(rows);
    }

    /** Keeps this share of what was noted. */
    void fade(double share) {
        rows *= share;
        products = bounded(products) * share;
        errors = bounded(errors) * share;
        leads = bounded(leads) * share;
    }

    void restore(State state) {
        double[] sums = state.numbers("drift", 4, -Fit.LIMIT, Fit.LIMIT);
        rows = sums[0];
        products = sums[1];
        errors = sums[2];
        leads = sums[3];
    }

    void save(State state) {
        state.put("drift", new double[] {rows, bounded(products), bounded(errors), bounded(leads)});
    }

    private static double bounded(double sum) {
        return Math.abs(sum) <= Fit.LIMIT ? sum : 0;
    }
}
