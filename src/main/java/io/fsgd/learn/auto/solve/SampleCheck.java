package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.kernel.Vectors;

/** Holds the quadratic of a {@link History} against a uniform sample of its rows, at a new fit. */
public final class SampleCheck {
    /** A sound history is off by this many standard errors less than once in ten million functions. */
    private static final double MAX_ERRORS = 5.5;

    /** A loss of this many times what was foreseen is far off. */
    private static final double FAR = 1.25;

    private final History history;
    private final Fit fit;
    private final Design sample;
    private final Likelihood rows;
    private final double[][] sums;
    private final double multiplicity;

    /**
     * A history around a new fit, with its gradients and information put right.
     *
     * @param size the chi-square of that correction in the intercepts
     */
    public record Correction(History history, double size) {}

    /** The history is still centred on the fit before. */
    public SampleCheck(History history, Fit fit, Design sample, Likelihood rows) {
        this.history = history;
        this.fit = fit;
        this.sample = sample;
        sums = fit.predict(sample);
        this.rows = rows.asSolvedBy(fit, sample, sums);
        multiplicity = history.weight() / Vectors.sum(rows.weights(), 0, rows.size());
    }

    /**
     * Whether the sample's loss has risen far more than the quadratic foresaw. Rows that were predicted to be nearly zero
     * leave no curvature, so nothing in the history keeps a later fit from predicting absurdly much for them.
     *
     * @param dispersion of the fit before, since that of an absurd fit would excuse it
     */
    public boolean isFarOff(double dispersion) {
        double[][] before = sample.predict(fit.layout(), history.centres());
        if (rows.overshoots(sums)) {
            return true;
        }
        double foreseen = multiplicity * rows.value(before) + Math.max(0, history.value(fit.tables()));
        return !(multiplicity * rows.value(sums)
                <= FAR * foreseen + MAX_ERRORS * MAX_ERRORS * multiplicity * dispersion);
    }

    /**
     * Adds what the quadratic misses under a logarithm or a logit. That is of the second order in the
     * move, but always of one sign for rare events, so it would otherwise build up into an imbalance.
     */
    public Correction correction() {
        double[][] centres = history.centres();
        double[][] before = sample.predict(fit.layout(), centres);
        Likelihood likelihood = rows.withExpectedTargets(before);
        Likelihood.Derivatives then = likelihood.at(before);
        Likelihood.Derivatives now = likelihood.at(sums);
        History corrected = history.recentred(fit.tables());
        double size = 0;
        for (int k = 0; k < centres.length; k++) {
            double[] remainders = new double[sample.size()];
            for (int r = 0; r < remainders.length; r++) {
                double foreseen = then.gradient()[k][r] + then.information()[k][r] * (sums[k][r] - before[k][r]);
                remainders[r] = multiplicity * (now.gradient()[k][r] - foreseen);
            }
            double[] missed = sample.accumulate(fit.layout(), remainders);
            corrected = corrected.corrected(
                    k,
                    missed,
                    sample.accumulate(fit.layout(), Vectors.scaled(then.information()[k], multiplicity)),
                    sample.accumulate(fit.layout(), Vectors.scaled(now.information()[k], multiplicity)));
            double total = corrected.curvature(k).information()[0];
            size += total > 0 ? missed[0] / total * missed[0] : 0;
        }
        return new Correction(corrected, size / fit.dispersion());
    }

    /**
     * Whether the history's gradient in some broad function is further from the sample's than sampling can
     * explain, by more than the sample's own error in all the effective coefficients. The history then misleads more than the sample would, as it comes to when rows arrive sorted by target.
     */
    public boolean contradicts() {
        Layout layout = fit.layout();
        double[] tested = new double[layout.blocks().size()];
        layout.blocks().stream()
                .filter(placed -> placed.block().isBroad() && !layout.isHeldBack(placed))
                .filter(placed -> history.shareSeenBy(placed.term()) > 0.9)
                .forEach(placed -> tested[placed.number()] = 1);
        Likelihood.Derivatives at = rows.at(sums);
        for (int k = 0; k < sums.length; k++) {
            double[] tables = sample.accumulate(layout, at.gradient()[k]);
            Vectors.add(tables, -1 / multiplicity, history.gradient(k, fit.tables()[k]));
            double[] squares = Vectors.product(at.gradient()[k], 0, at.gradient()[k], 0, sample.size());
            double[] expected = Vectors.scaled(history.curvature(k).information(), fit.dispersion() / multiplicity);

            if (greatestChiSquare(fit, k, rows, tested, tables, sample.accumulate(layout, squares), expected)
                    > MAX_ERRORS * MAX_ERRORS + fit.freedom()) {
                return true;
            }
        }
        return false;
    }

    /**
     * The greatest chi-square of a gradient that should be zero, among the functions of the tested blocks. Its variance
     * is what the rows show, or what the model expects where they have seen too little. All three are tables.
     */
    static double greatestChiSquare(
            Fit fit,
            int output,
            Likelihood rows,
            double[] tested,
            double[] gradient,
            double[] squares,
            double[] expected) {
        Layout layout = fit.layout();
        Moments seen = Moments.of(layout, squares, Moments.uncorrected(layout));
        Moments foreseen = Moments.of(layout, expected, Moments.uncorrected(layout));
        double[] gaps = Vectors.plus(layout.reduce(gradient, tested), -gradient[0], seen.means());
        // A function that few rows bear on has no normal error: this is the variance of several rows more.
        double floor = MAX_ERRORS
                * fit.dispersion()
                * Math.max(fit.rowInformation()[output], rows.varianceIsKnown() ? fit.dispersion() : 0);
        double greatest = 0;
        for (Layout.Placed placed : layout.blocks()) {
            for (int j = placed.at(); j < placed.end() && tested[placed.number()] > 0; j++) {
                double variance = Math.max(seen.information()[j], foreseen.information()[j]) + floor;
                if (gaps[j] * gaps[j] > greatest * variance) {
                    greatest = gaps[j] * gaps[j] / variance;
                }
            }
        }
        return greatest;
    }
}
