package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Role;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Looks for a second maximum of the marginal likelihood in the variances of the features' lines.
 *
 * <p>Where features are nearly equal, small variances fit what they share, and variances a million times as large fit
 * their differences too. Nothing in between fits better than the first, so MacKay's rule would never get there.
 */
final class Collinearity {
    /** The variances tried give a line these ratios of signal to noise. */
    private static final double[] SIGNALS = {1e3, 1e5, 1e7, 1e9};
    /** The log marginal likelihood must rise by this much. */
    private static final double TO_JUMP = 5;
    /** Lines count as nearly dependent if one has less than this share of its variance to itself. */
    private static final double MIN_NOVELTY = 0.05;

    private final int[] blocks;
    private final double[][] gram;
    /** The negative gradient that there would be if all these lines were flat. */
    private final double[] pull;

    private final double dispersion;

    private Collinearity(Layout layout, Posterior.Gram all, Variances.Output output, double dispersion) {
        this.dispersion = dispersion;
        int[] coefficients = all.core().coefficients();
        List<Layout.Placed> lines = layout.blocks().stream()
                .filter(placed -> placed.block().role() == Role.LINE && !layout.isHeldBack(placed))
                .filter(placed -> Arrays.binarySearch(coefficients, placed.at()) >= 0)
                .toList();
        blocks = lines.stream().mapToInt(Layout.Placed::number).toArray();
        int[] places = lines.stream()
                .mapToInt(placed -> Arrays.binarySearch(coefficients, placed.at()))
                .toArray();
        gram = new double[places.length][places.length];
        pull = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            pull[i] = -output.gradient()[coefficients[places[i]]];
            for (int j = 0; j < places.length; j++) {
                gram[i][j] = all.lower()[Math.max(places[i], places[j])][Math.min(places[i], places[j])];
                pull[i] += gram[i][j] * output.coefficients()[coefficients[places[j]]];
            }
        }
    }

    /** Raises the variances of a core's lines if larger ones are clearly better for this output. */
    static void raise(
            Layout layout, Posterior.Gram gram, Variances.Output output, double dispersion, double[] variances) {
        Collinearity lines = new Collinearity(layout, gram, output, dispersion);
        if (new Cholesky(lines.gram, new double[lines.blocks.length]).leastNovelty() < MIN_NOVELTY) {
            lines.raise(variances);
        }
    }

    /** Each size is tried for all lines alike, and for just those lines whose slopes it makes large. */
    private void raise(double[] variances) {
        double[] now = Arrays.stream(blocks).mapToDouble(b -> variances[b]).toArray();
        double[] best = now;
        double greatest = evidence(now) + TO_JUMP;
        for (double signal : SIGNALS) {
            double[] alike = IntStream.range(0, now.length)
                    .mapToDouble(i -> Math.max(now[i], signal / Math.max(gram[i][i], Double.MIN_NORMAL * signal)))
                    .toArray();
            double[] slopes = factor(alike).solve(pull);
            double[] own = IntStream.range(0, now.length)
                    .mapToDouble(i -> Math.max(now[i], Math.min(slopes[i] * slopes[i] / dispersion, 10 * alike[i])))
                    .toArray();
            for (double[] tried : List.of(alike, own)) {
                double evidence = evidence(tried);
                best = evidence > greatest ? tried : best;
                greatest = evidence > greatest ? evidence : greatest;
            }
        }
        for (int i = 0; i < blocks.length; i++) {
            variances[blocks[i]] = best[i];
        }
    }

    /** The log marginal likelihood of the lines with these variances, against that of none. */
    private double evidence(double[] variances) {
        Cholesky factor = factor(variances);
        return (Vectors.dot(pull, factor.solve(pull)) / dispersion - factor.logDeterminantOverPenalties()) / 2;
    }

    private Cholesky factor(double[] variances) {
        return new Cholesky(
                gram, Arrays.stream(variances).map(variance -> 1 / variance).toArray());
    }
}
