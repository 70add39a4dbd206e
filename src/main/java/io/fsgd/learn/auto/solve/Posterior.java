package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The posterior precision of one output's coefficients, in units of the dispersion: exact within each {@link Core}, and
 * diagonal elsewhere. It preconditions the solver's steps, and gives the effective coefficients and the bands.
 */
final class Posterior {
    /** The logarithm of a Bayes factor of 100, which Jeffreys calls decisive. */
    private static final double DECISIVE = 4.6;

    private final Layout layout;
    private final Moments moments;
    private final List<Gram> grams;
    private final List<Cholesky> factors = new ArrayList<>();
    private final double[] penalties;
    /** The inverse of each coefficient's own precision; zero for one that is not in use. */
    private final double[] diagonal;

    /** A core's information matrix, as its lower triangle. */
    @SuppressWarnings("ArrayRecordComponent")
    record Gram(Core core, double[][] lower) {}

    /** The penalties are the inverses of the prior variances, and infinite for coefficients that are not in use. */
    Posterior(Layout layout, Moments moments, List<Gram> grams, double[] penalties) {
        this.layout = layout;
        this.moments = moments;
        this.grams = grams;
        this.penalties = penalties;
        diagonal = new double[layout.size()];
        for (int j = 1; j < diagonal.length; j++) {
            diagonal[j] = 1 / (moments.information()[j] + penalties[j]);
        }
        for (Gram gram : grams) {
            factors.add(new Cholesky(gram.lower(), gathered(gram.core(), penalties)));
        }
    }

    List<Gram> grams() {
        return grams;
    }

    /** The inverse of the precision times a gradient. The intercept makes up for the means of the other functions. */
    double[] solve(double[] gradient) {
        double[] centred = Vectors.plus(gradient, -gradient[0], moments.means());
        double[] step = Vectors.product(centred, 0, diagonal, 0, diagonal.length);
        for (int c = 0; c < grams.size(); c++) {
            int[] coefficients = grams.get(c).core().coefficients();
            double[] solved = factors.get(c).solve(gathered(grams.get(c).core(), centred));
            for (int i = 0; i < coefficients.length; i++) {
                step[coefficients[i]] = solved[i];
            }
        }
        step[0] = (moments.total() > 0 ? gradient[0] / moments.total() : 0) - Vectors.dot(step, moments.means());
        return step;
    }

    /**
     * For each coefficient, the share of its prior variance that the data has removed. They add up to the freedom.
     *
     * @param tables the information at each node
     */
    double[] effective(double[] tables) {
        double[] signals = moments.givenCurves(layout, tables);
        Arrays.setAll(signals, j -> j == 0 ? 0 : signals[j] / penalties[j]);
        double[] shares = new double[signals.length];
        boolean[] exact = new boolean[signals.length];
        for (int c = 0; c < grams.size(); c++) {
            int[] coefficients = grams.get(c).core().coefficients();
            for (int i = 0; i < coefficients.length; i++) {
                int j = coefficients[i];
                exact[j] = true;
                shares[j] = diagonal[j] > 0
                        ? Math.max(0, 1 - penalties[j] * factors.get(c).covariance(i, i))
                        : 0;
            }
        }
        double unshared = layout.pairs().isEmpty() ? 1 : unshared(signals, shares, exact);
        for (Layout.Placed placed : layout.blocks()) {
            double factor = placed.block().isBroad() && placed.term() >= layout.pair(0) ? unshared : 1;
            for (int j = placed.at(); j < placed.end(); j++) {
                if (!exact[j]) {
                    shares[j] = 1 - 1 / (1 + factor * signals[j]);
                }
            }
        }
        return shares;
    }

    /**
     * The share of a broad function's information that the other functions leave it. It is known for those in a core,
     * and the weaker half of them speak for the smooth pairs that found no room there. With many classes, most find none.
     */
    private static double unshared(double[] signals, double[] shares, boolean[] exact) {
        int[] known = IntStream.range(0, exact.length)
                .filter(j -> exact[j] && signals[j] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> signals[j]))
                .mapToInt(j -> j)
                .toArray();
        double alone = 0;
        double together = 0;
        for (int i = 0; i < known.length / 2; i++) {
            int j = known[i];
            alone += signals[j] * (1 - shares[j]);
            together += shares[j];
        }
        return alone > together ? together / alone : 1;
    }

    /**
     * For each block of a pair, the log Bayes factor for it against none: the ratio of its prior density at zero to its
     * posterior one, after Savage and Dickey. Its functions are taken one at a time, which errs on the safe side. But their sum over the levels of a category
     * repeats the other input's curve, so each alone may be uncertain while their differences are not. So those in a
     * core are also taken together, and that counts where it is decisively more.
     */
    double[] bayesFactors(double[] coefficients, double[] effective, double dispersion) {
        double[] bayes = new double[layout.blocks().size()];
        IntToDoubleFunction alone = j -> {
            double left = Math.max(1 - effective[j], 1 / Variances.MOST_SIGNAL);
            double square = coefficients[j] * coefficients[j] * penalties[j] / dispersion;
            return left < 1 ? (square / left + PortableMath.log(left)) / 2 : 0;
        };
        for (Layout.Placed placed : layout.blocks()) {
            if (placed.term() < layout.pair(0) || penalties[placed.at()] == Double.POSITIVE_INFINITY) {
                continue;
            }
            double sum = IntStream.range(placed.at(), placed.end())
                    .mapToDouble(alone)
                    .reduce(0, Double::sum);
            for (int c = 0; c < grams.size(); c++) {
                int[] members = grams.get(c).core().coefficients();
                int[] own = IntStream.range(0, members.length)
                        .filter(i -> members[i] >= placed.at() && members[i] < placed.end())
                        .toArray();
                double apart = Arrays.stream(own)
                        .map(i -> members[i])
                        .mapToDouble(alone)
                        .reduce(0, Double::sum);
                sum += Math.max(0, jointBayesFactor(c, own, coefficients, dispersion) - DECISIVE - apart);
            }
            bayes[placed.number()] = sum;
        }
        return bayes;
    }

    /** For some of a core's functions. Each is scaled to a prior variance of 1. */
    private double jointBayesFactor(int core, int[] own, double[] coefficients, double dispersion) {
        int[] members = grams.get(core).core().coefficients();
        double[] roots = Arrays.stream(own)
                .mapToDouble(i -> Math.sqrt(penalties[members[i]]))
                .toArray();
        double[] means = new double[own.length];
        double[][] covariance = new double[own.length][own.length];
        for (int i = 0; i < own.length; i++) {
            means[i] = coefficients[members[own[i]]] * roots[i] / Math.sqrt(dispersion);
            for (int j = 0; j <= i; j++) {
                covariance[i][j] = factors.get(core).covariance(own[i], own[j]) * roots[i] * roots[j];
            }
        }
        double[] least = new double[own.length];
        Arrays.fill(least, 1 / Variances.MOST_SIGNAL);
        Cholesky factor = new Cholesky(covariance, least);
        double logDeterminant =
                factor.logDeterminantOverPenalties() - own.length * PortableMath.log(Variances.MOST_SIGNAL);
        return (Vectors.dot(means, factor.solve(means)) + logDeterminant) / 2;
    }

    /**
     * Each coefficient's information, times how many functions are alike. With that, a step on all of them
     * at once is no longer than one of them would take alone.
     */
    double[] crowdedInformation() {
        double[] information = moments.information().clone();
        information[0] = moments.total();
        for (Gram gram : grams) {
            double[][] lower = gram.lower();
            double[] inverses = new double[lower.length];
            Arrays.setAll(inverses, i -> lower[i][i] > 0 ? 1 / lower[i][i] : 0);
            double[] alike = new double[lower.length];
            for (int i = 0; i < lower.length; i++) {
                for (int j = 0; j < i; j++) {
                    double squaredCorrelation = (lower[i][j] * inverses[i]) * (lower[i][j] * inverses[j]);
                    alike[i] += squaredCorrelation;
                    alike[j] += squaredCorrelation;
                }
            }
            for (int i = 0; i < lower.length; i++) {
                information[gram.core().coefficients()[i]] *= 1 + alike[i];
            }
        }
        // A function with a mean also acts as an intercept, as far as its penalty lets it.
        double intercepts = 1;
        for (int j = 1; j < information.length; j++) {
            double ofMean = moments.means()[j] * moments.means()[j] * moments.total();
            information[j] += ofMean;
            intercepts += ofMean / (information[j] + penalties[j]);
        }
        Vectors.scale(information, intercepts);
        return information;
    }

    /** The variance of each centred curve at each of its nodes, in the places of the tables, which end with the curves. */
    double[] curveVariances() {
        double[] variances = new double[layout.tableAt(layout.pair(0))];
        double[] outside = diagonal.clone();
        for (int c = 0; c < grams.size(); c++) {
            Core core = grams.get(c).core();
            for (int i = 0; i < core.size() && core.terms()[i] < layout.pair(0); i++) {
                outside[core.coefficients()[i]] = 0;
                addCovariances(core, factors.get(c), i, variances);
            }
        }
        for (Layout.Placed placed : layout.blocks()) {
            if (placed.term() < layout.pair(0)) {
                placed.block().squared().expand(outside, placed.at(), variances, layout.tableAt(placed.term()));
            }
        }
        return variances;
    }

    private void addCovariances(Core core, Cholesky factor, int i, double[] variances) {
        int at = layout.tableAt(core.terms()[i]);
        double[] own = core.tables()[i];
        double[] others = new double[own.length];
        double othersMean = 0;
        for (int j = core.termStart(i); j <= i; j++) {
            double covariance = (i == j ? 1 : 2) * factor.covariance(i, j);
            Vectors.add(others, covariance, core.tables()[j]);
            othersMean += covariance * moments.means()[core.coefficients()[j]];
        }
        for (int node = 0; node < own.length; node++) {
            variances[at + node] += (own[node] - moments.means()[core.coefficients()[i]]) * (others[node] - othersMean);
        }
    }

    private static double[] gathered(Core core, double[] values) {
        return Vectors.picked(values, core.coefficients());
    }
}
