package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.kernel.Vectors;

/** Holds the quadratic of a {@link History} against a uniform sample of its rows, at a new fit. */
public final class SampleCheck {
    /** A sound history is off by this many standard errors less than once in ten million functions. */
    private static final double MAX_ERRORS = 5.5;

    private final History history;
    private final Fit fit;
    private final Design sample;
    private final Likelihood rows;
    private final double[][] sums;
    private final double multiplicity;

    /**
     * A history around a new fit, with its intercepts' gradients and information put right.
     *
     * @param size the chi-square of that correction
     */
    public record Correction(History history, double size) {}

    /** The history is still centred on the fit before. */
    public SampleCheck(History history, Fit fit, Design sample, Likelihood rows) {
        this.history = history;
        this.fit = fit;
        this.sample = sample;
        this.rows = rows;
        sums = fit.predict(sample);
        multiplicity = history.weight() / Vectors.sum(rows.weights(), 0, rows.size());
    }

    /**
     * Adds what the quadratic misses in the intercepts under a logarithm or a logit. That is of the second order in the
     * move, but always of one sign for rare events, so it would otherwise build up into an imbalance.
     */
    public Correction correction() {
        double[][] centres = history.centres();
        double[][] before = byOutput(centres.length, k -> sample.predict(fit.layout(), centres[k]));
        Likelihood likelihood = rows.withExpectedTargets(before);
        Likelihood.Derivatives then = likelihood.at(before);
        Likelihood.Derivatives now = likelihood.at(sums);
        History corrected = history.recentred(fit.tables());
        double size = 0;
        for (int k = 0; k < centres.length; k++) {
            double missed = 0;
            for (int r = 0; r < sample.size(); r++) {
                double foreseen = then.gradient()[k][r] + then.information()[k][r] * (sums[k][r] - before[k][r]);
                missed += multiplicity * (now.gradient()[k][r] - foreseen);
            }
            double information = history.curvature(k).information()[0];
            double sampledThen = Vectors.sum(then.information()[k], 0, sample.size());
            double sampledNow = Vectors.sum(now.information()[k], 0, sample.size());
            double total = information > 0 && sampledNow < 2 * sampledThen
                    ? information * (sampledNow / sampledThen)
                    : multiplicity * sampledNow;
            corrected = corrected.corrected(k, missed, total);
            size += total > 0 ? missed / total * missed : 0;
        }
        return new Correction(corrected, size / fit.dispersion());
    }

    /**
     * Whether the history's gradient in some broad function is further from the sample's than sampling can
     * explain. The history then misleads more than the sample would, as it comes to when rows arrive sorted by target.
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
            // The model's variance stands in where the sample has seen too little, and the sample's where it is larger.
            double[] squares = Vectors.product(at.gradient()[k], 0, at.gradient()[k], 0, sample.size());
            double[] noise = sample.accumulate(layout, squares);
            double[] expected = Vectors.scaled(history.curvature(k).information(), fit.dispersion() / multiplicity);
            Moments seen = Moments.of(layout, noise, Moments.uncorrected(layout));
            Moments foreseen = Moments.of(layout, expected, Moments.uncorrected(layout));
            double[] gaps = Vectors.plus(layout.reduce(tables, tested), -tables[0], seen.means());
            // A function that few rows bear on has no normal error: this is the variance of several rows more.
            double floor = MAX_ERRORS
                    * fit.dispersion()
                    * Math.max(fit.rowInformation()[k], rows.varianceIsKnown() ? fit.dispersion() : 0);
            for (Layout.Placed placed : layout.blocks()) {
                for (int j = placed.at(); j < placed.end() && tested[placed.number()] > 0; j++) {
                    double variance = Math.max(seen.information()[j], foreseen.information()[j]) + floor;
                    if (gaps[j] * gaps[j] > MAX_ERRORS * MAX_ERRORS * variance) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
