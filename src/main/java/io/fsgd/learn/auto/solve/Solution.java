package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;

/**
 * A fit, and what its solve found about the rows at hand.
 *
 * @param rowGradient their gradient at each node, by output
 * @param rowInformation their information at each node, by output
 * @param rowCounts their weight at each node
 * @param bayesFactors the log Bayes factor of each block of a pair
 */
@SuppressWarnings("ArrayRecordComponent")
public record Solution(
        Fit fit,
        Likelihood.Derivatives derivatives,
        double[][] rowGradient,
        double[][] rowInformation,
        double[] rowCounts,
        Dispersion noise,
        double[] bayesFactors) {

    /** What some rows say at a fit that was not solved for them. */
    public static Solution at(Fit fit, Design design, Likelihood given) {
        double[][] sums = fit.predict(design);
        Likelihood rows = given.with(given.loss().withConstants(fit.constants()));
        Likelihood.Derivatives at = rows.at(sums);
        Layout layout = fit.layout();
        double[][] gradient = byOutput(sums.length, k -> design.accumulate(layout, at.gradient()[k]));
        double[][] information = byOutput(sums.length, k -> design.accumulate(layout, at.information()[k]));
        double[] counts = rows.isQuadratic() ? information[0] : design.accumulate(layout, rows.weights());
        return new Solution(
                fit, at, gradient, information, counts, rows.dispersion(at), new double[fit.variances().length]);
    }

    public Solution withBayesFactors(double[] others) {
        return new Solution(fit, derivatives, rowGradient, rowInformation, rowCounts, noise, others);
    }
}
