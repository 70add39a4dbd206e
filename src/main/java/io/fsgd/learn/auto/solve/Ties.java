package io.fsgd.learn.auto.solve;

import io.fsgd.learn.Extrapolation;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Monotonicity;
import io.fsgd.learn.Shaping;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Knots;
import io.fsgd.learn.fitted.Support;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.term.Spread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a model's {@link Support}. Each numeric feature is regressed on the others, and where they explain most of it,
 * its residual has a band that nearly all rows keep well within.
 */
public final class Ties {
    /** Of more numeric features, those with the largest effects are looked at. */
    private static final int MAX_FEATURES = 32;

    private static final int MAX_ROWS = 4096;
    private static final int ROWS_PER_FEATURE = 10;
    /** A feature is tied if the others leave less than this share of its variance. */
    private static final double UNEXPLAINED = 0.5;
    /** The band is this many times as wide as the residuals of all but a thousandth of the rows; for normal ones, 6.6 deviations. */
    private static final double WIDENING = 2;
    /** In standard deviations of a feature. It keeps rounding from breaking an exact tie. */
    private static final double LEAST_BAND = 1e-4;
    /** A feature that cannot move a residual by this share of its band is left out of the tie. */
    private static final double NEGLIGIBLE = 0.1;
    /** A positive feature is skewed if its upper half is this many times as long as its lower half. */
    private static final double SKEWED = 1.25;

    /** Each has the weight that gives it a variance of 1. */
    private final List<Support.Part> parts;

    private final double[] means;
    /** By feature, the centred values of the parts. */
    private final double[][] columns;

    private Ties(List<Support.Part> unweighted, List<double[]> rows) {
        parts = new ArrayList<>();
        means = new double[unweighted.size()];
        columns = new double[means.length][];
        for (int i = 0; i < means.length; i++) {
            Support.Part part = unweighted.get(i);
            double[] values = new double[rows.size()];
            Arrays.setAll(values, r -> part.of(rows.get(r)[part.curve()]));
            double mean = Vectors.sum(values, 0, values.length) / values.length;
            Arrays.setAll(values, r -> values[r] - mean);
            double deviation = Math.sqrt(Vectors.dot(values, values) / values.length);
            double weight = deviation > 1e-100 && deviation < 1e100 ? 1 / deviation : 0;
            parts.add(new Support.Part(part.curve(), part.low(), part.high(), part.logarithmic(), weight));
            means[i] = mean * weight;
            columns[i] = Vectors.scaled(values, weight);
        }
    }

    /**
     * The support of a fit of some rows, which have these counts at its nodes.
     *
     * @param fence of the targets
     */
    public static Support among(
            ModelSpec spec, Fit fit, double[] counts, Fence fence, RowBuffer sample, RowBuffer recent) {
        List<double[]> rows = new ArrayList<>();
        for (RowBuffer some : List.of(sample, recent)) {
            Shuffle shuffle = new Shuffle(some.size(), 0);
            for (int turn = 0; turn < Math.min(some.size(), MAX_ROWS); turn++) {
                int r = shuffle.at(turn);
                double[] row = new double[some.inputs()];
                for (int a = 0; a < row.length; a++) {
                    row[a] = some.column(a)[r];
                }
                rows.add(row);
            }
        }
        List<Support.Part> parts = candidates(fit, counts, Math.min(MAX_FEATURES, rows.size() / ROWS_PER_FEATURE / 2));
        rows.removeIf(row -> parts.stream().anyMatch(part -> Double.isNaN(row[part.curve()])));
        if (parts.size() < 2 || rows.size() < ROWS_PER_FEATURE * Math.max(parts.size(), 5)) {
            return bounded(spec, List.of(), fence, sample, recent);
        }
        // A few odd rows would hide the ties that they break, so the ties are found again without them.
        Support first = new Support(new Ties(parts, rows).find(1), 0, 0, 0);
        List<double[]> ordinary =
                rows.stream().filter(row -> first.broken(row) < 0).toList();
        List<Support.Tie> ties = new Ties(parts, ordinary).find(UNEXPLAINED);
        return bounded(spec, ties, fence, sample, recent);
    }

    /** The numeric features that are seldom missing, those with the largest effects first. */
    private static List<Support.Part> candidates(Fit fit, double[] counts, int most) {
        Layout layout = fit.layout();
        double[] sizes = new double[layout.axes().size()];
        List<Support.Part> parts = new ArrayList<>();
        for (int a = 0; a < sizes.length; a++) {
            Axis axis = layout.axes().get(a);
            Knots knots = axis.warp().knots();
            int at = layout.tableAt(Layout.curve(a));
            if (axis.input().kind() != Input.Kind.NUMERIC
                    || knots.count() < 2
                    || counts[at + Input.MISSING] > counts[0] / 10) {
                continue;
            }
            for (double[] tables : fit.tables()) {
                sizes[a] += Spread.of(
                                Arrays.copyOfRange(tables, at, at + knots.count() + 1),
                                Spread.shares(counts, at, knots.count() + 1))
                        .deviation();
            }
            double median = quantile(axis, 0.5);
            boolean skewed = knots.at(1) > 0 && quantile(axis, 0.9) - median > SKEWED * (median - quantile(axis, 0.1));
            parts.add(new Support.Part(a, knots.at(1), knots.at(knots.count()), skewed, 1));
        }
        return parts.stream()
                .sorted(Comparator.comparingDouble(part -> -sizes[part.curve()]))
                .limit(most)
                .toList();
    }

    private static double quantile(Axis axis, double share) {
        int slot = 1;
        for (double below = axis.warp().mass()[1];
                below < share && slot < axis.warp().knots().count(); ) {
            below += axis.warp().mass()[++slot];
        }
        return axis.warp().knots().at(slot);
    }

    /** The ties of the features of whose variance the others leave no more than this share. */
    private List<Support.Tie> find(double unexplained) {
        int size = parts.size();
        int rows = columns[0].length;
        double[][] gram = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                gram[i][j] = Vectors.dot(columns[i], columns[j]) / rows;
            }
        }
        double[] ridge = new double[size];
        Arrays.fill(ridge, LEAST_BAND * LEAST_BAND);
        Cholesky factor = new Cholesky(gram, ridge);
        List<Support.Tie> ties = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            double[] unit = new double[size];
            unit[i] = 1;
            // A row of the inverse correlation matrix holds the regression of one feature on the others.
            double[] weights = factor.solve(unit);
            if (parts.get(i).weight() > 0 && 1 / weights[i] <= unexplained + LEAST_BAND) {
                Vectors.scale(weights, 1 / weights[i]);
                Support.Tie tie = tie(i, weights);
                if (tie.parts().size() > 1) {
                    ties.add(tie);
                }
            }
        }
        return ties;
    }

    private Support.Tie tie(int own, double[] weights) {
        double first = band(weights);
        for (int j = 0; j < weights.length; j++) {
            Support.Part part = parts.get(j);
            if (j != own && Math.abs(weights[j] * (part.of(part.high()) - part.of(part.low()))) < NEGLIGIBLE * first) {
                weights[j] = 0;
            }
        }
        double band = band(weights);
        List<Support.Part> weighted = IntStream.range(0, weights.length)
                .filter(j -> weights[j] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> j == own ? Double.NEGATIVE_INFINITY : -Math.abs(weights[j])))
                .map(j -> new Support.Part(
                        parts.get(j).curve(),
                        parts.get(j).low(),
                        parts.get(j).high(),
                        parts.get(j).logarithmic(),
                        parts.get(j).weight() * weights[j] / band))
                .toList();
        return new Support.Tie(-Vectors.dot(weights, means) / band, weighted);
    }

    private double band(double[] weights) {
        int rows = columns[0].length;
        double[] residuals = new double[rows];
        Vectors.addRows(residuals, rows, weights, columns, 0, weights.length);
        // The largest few sizes, in ascending order. With few rows, the one largest may still be an error.
        double[] largest = new double[2 + rows / 1000];
        for (double residual : residuals) {
            if (Math.abs(residual) > largest[0]) {
                largest[0] = Math.abs(residual);
                Arrays.sort(largest);
            }
        }
        return Math.max(WIDENING * largest[0] * (1 + 2.0 * (weights.length + ROWS_PER_FEATURE) / rows), LEAST_BAND);
    }

    /**
     * The support with these ties, bounded by the targets of some rows. Probabilities are sane in any case. A monotone, extrapolated or shaped curve is a promise about the sum, which holding the
     * sum would break.
     */
    public static Support bounded(
            ModelSpec spec, List<Support.Tie> ties, Fence fence, RowBuffer sample, RowBuffer recent) {
        Link link = spec.loss().linkFunction();
        if (link.givesProbabilities() || sample.size() + recent.size() < ROWS_PER_FEATURE) {
            return new Support(ties, Support.NONE.least(), Support.NONE.greatest(), 0);
        }
        double least = Double.MAX_VALUE;
        double greatest = -Double.MAX_VALUE;
        for (RowBuffer rows : List.of(sample, recent)) {
            double[] targets = rows.targets(link);
            for (int r = 0; r < targets.length; r++) {
                double sum = link.link(fence.winsorised(targets[r]))
                        - (link.isCurved() ? rows.extra(RowBuffer.OFFSET)[r] : 0);
                least = Math.min(least, sum);
                greatest = Math.max(greatest, sum);
            }
        }
        double reach = link.isCurved() ? 1 : (greatest - least) / 4;
        boolean promises = spec.features().stream()
                .anyMatch(feature -> feature.monotone() != Monotonicity.NONE
                        || feature.extrapolate() != Extrapolation.FLAT
                        || !feature.shaping().equals(Shaping.NONE));
        return promises
                ? new Support(ties, Support.NONE.least(), Support.NONE.greatest(), reach * reach)
                : new Support(ties, least, greatest, reach * reach);
    }
}
