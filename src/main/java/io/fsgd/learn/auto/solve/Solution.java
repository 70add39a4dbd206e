package io.fsgd.learn.auto.solve;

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

    /** What the rows of an objective say at a fit that was not solved for them. */
    public static Solution at(Objective objective, Fit fit) {
        Likelihood rows = objective.rows().with(objective.rows().loss().withConstants(fit.constants()));
        Objective.Point point = new Objective.Point(fit.coefficients(), fit.tables(), fit.predict(objective.design()));
        return new Expansion(objective.with(rows), point, null).solution(fit, new double[fit.variances().length]);
    }

    public Solution withBayesFactors(double[] others) {
        return new Solution(fit, derivatives, rowGradient, rowInformation, rowCounts, noise, others);
    }
}
