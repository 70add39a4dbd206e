package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.kernel.Vectors;

/**
 * What the quadratic of a {@link History} misses when the fit moves under a logarithm or a logit, as a sample of its
 * rows shows it.
 *
 * @param corrected the history around the new fit, with its intercepts' gradients and information put right
 * @param imbalance the chi-square of that correction
 * @param misfit the chi-square of what the quadratic misses on the rows of the sample
 */
public record Remainder(History corrected, double imbalance, double misfit) {

    public static Remainder of(History history, Fit fit, Design sample, Likelihood rows) {
        double[][] centres = history.centres();
        double[][] before = new double[centres.length][];
        double[][] after = fit.predict(sample);
        double[][] change = new double[centres.length][];
        for (int k = 0; k < centres.length; k++) {
            before[k] = sample.predict(fit.layout(), centres[k]);
            change[k] = Vectors.plus(after[k], -1, before[k]);
        }
        Likelihood likelihood = rows.withExpectedTargets(before);
        Likelihood.Derivatives then = likelihood.at(before);
        Likelihood.Derivatives now = likelihood.at(after);
        double multiplicity = history.weight() / Vectors.sum(rows.weights(), 0, rows.size());
        History corrected = history.recentred(fit.tables());
        double imbalance = 0;
        double misfit = 0;
        for (int k = 0; k < centres.length; k++) {
            double missed = 0;
            for (int r = 0; r < sample.size(); r++) {
                // The history knows each class's own information, and not how the classes bear on each other.
                double rest = now.gradient()[k][r] - then.gradient()[k][r] - then.information()[k][r] * change[k][r];
                missed += multiplicity * rest;
            }
            double information = history.curvature(k).information()[0];
            double sampledThen = Vectors.sum(then.information()[k], 0, sample.size());
            double sampledNow = Vectors.sum(now.information()[k], 0, sample.size());
            double total = information > 0 && sampledNow < 2 * sampledThen
                    ? information * (sampledNow / sampledThen)
                    : multiplicity * sampledNow;
            corrected = corrected.corrected(k, missed, total);
            imbalance += total > 0 ? missed / total * missed : 0;
        }
        likelihood.multiply(then, change, change);
        for (int k = 0; k < centres.length; k++) {
            for (int r = 0; r < sample.size(); r++) {
                double rest = now.gradient()[k][r] - then.gradient()[k][r] - change[k][r];
                double information = Math.max(now.information()[k][r], then.information()[k][r]);
                misfit += rest * rest / Math.max(information, Math.abs(rest) + Double.MIN_NORMAL);
            }
        }
        return new Remainder(corrected, imbalance / fit.dispersion(), misfit / fit.dispersion());
    }
}
