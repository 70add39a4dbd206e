package io.fsgd.learn.paper.answer;

import io.fsgd.learn.Component;
import io.fsgd.learn.Spacing;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.paper.input.Axis;
import io.fsgd.learn.paper.input.Effects;
import io.fsgd.learn.paper.input.Histogram;
import io.fsgd.learn.paper.input.Inputs;
import io.fsgd.learn.paper.input.Overhang;
import io.fsgd.learn.term.Spread;
import io.fsgd.learn.term.Terms;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The curve of a feature that is not categorical, with the effect of its missing values. */
final class CurveTerm implements Term {
    /** The fraction of its range by which a value may pass those seen without a warning. */
    private static final double MARGIN = 0.05;
    /** The band widens as the data thins, down to this fraction of an even spread. */
    private static final double THINNEST = 0.01;

    final Axis axis;
    private final double[] coefficients;
    private final double[] squaredErrors;
    private final Histogram histogram;
    private final double totalWeight;
    private final double missingEffect;
    private final double missingShare;
    private final double mean;
    private final double importance;
    // A value outside these gets a warning that it was taken for the end of the range.
    private final double least;
    private final double greatest;

    CurveTerm(Inputs inputs, int k, long steps, double[] coefficients, double[] squaredErrors) {
        Effects effects = inputs.effects[inputs.axisFeatures[k]];
        this.axis = inputs.axes[k];
        this.coefficients = coefficients;
        this.squaredErrors = squaredErrors;
        Overhang overhang = inputs.overhangs[k];
        least = overhang != null && overhang.isThin(steps) ? overhang.least() : axis.min();
        greatest = overhang != null && overhang.isThin(steps) ? overhang.greatest() : axis.max();
        histogram = inputs.histograms[k].copy();
        totalWeight = Math.max(inputs.totalWeight(), Double.MIN_NORMAL);
        missingEffect = effects.served()[Effects.MISSING];
        missingShare = effects.weights()[Effects.MISSING] / totalWeight;

        double[] values = new double[Histogram.BINS + 1];
        double[] shares = new double[values.length];
        double[] terms = new double[coefficients.length];
        for (int bin = 0; bin < Histogram.BINS; bin++) {
            if (histogram.weight(bin) > 0) {
                values[bin] = value(histogram.mean(bin), terms);
                shares[bin] = histogram.weight(bin) / totalWeight;
            }
        }
        values[Histogram.BINS] = missingEffect;
        shares[Histogram.BINS] = missingShare;
        Spread spread = Spread.of(values, shares);
        mean = spread.mean();
        importance = spread.deviation();
    }

    @Override
    public String name() {
        return axis.name();
    }

    @Override
    public double mean() {
        return mean;
    }

    boolean hasSeenMissing() {
        return missingShare > 0;
    }

    /** The contribution of a missing value; that of an average row if none was ever seen. */
    double missing() {
        return hasSeenMissing() ? missingEffect - mean : 0;
    }

    boolean isOutOfRange(double x) {
        return !axis.cyclic() && (x < least || x > greatest);
    }

    boolean isFarFromData(double position) {
        return !axis.cyclic() && (position < histogram.low() - MARGIN || position > histogram.high() + MARGIN);
    }

    /** Evenly spaced positions over the values seen, or over the whole range for a cycle or a constant. */
    double[] grid(int points) {
        boolean whole = axis.cyclic() || histogram.low() >= histogram.high();
        double from = whole ? 0 : histogram.low();
        double to = whole ? 1 : histogram.high();
        double[] grid = new double[points];
        Arrays.setAll(grid, point -> Math.min(from + (to - from) * point / (points - 1), to));
        return grid;
    }

    /** The positions in the feature's own units: numbers, or the times of a trend. */
    List<?> values(double[] grid) {
        DoubleStream values = Arrays.stream(grid).map(axis::value);
        return axis.input().kind() == Input.Kind.TREND
                ? values.mapToObj(axis.input()::show).toList()
                : values.boxed().toList();
    }

    @Override
    public Component component(int mostPoints, Spacing spacing) {
        boolean exact = spacing == Spacing.DATA && hasFewValues(mostPoints);
        double[] grid = exact ? binMeans() : grid(mostPoints);
        int points = grid.length;
        double[] y = new double[points];
        double[] lower = new double[points];
        double[] upper = new double[points];
        double[] share = new double[points];
        double[] terms = new double[coefficients.length];
        double before = 0;
        for (int point = 0; point < points; point++) {
            y[point] = value(axis.cyclic() ? grid[point] % 1 : grid[point], terms) - mean;
            double variance = 0;
            for (int j = 0; j < terms.length; j++) {
                variance += squaredErrors[j] * terms[j] * terms[j];
            }
            double reach = Terms.BAND * Math.sqrt(variance / density(grid[point]));
            lower[point] = y[point] - reach;
            upper[point] = y[point] + reach;
            double upTo = histogram.weightUpTo(point == points - 1 ? 2 : (grid[point] + grid[point + 1]) / 2);
            share[point] = Math.max(0, upTo - before) / totalWeight;
            before = upTo;
        }
        return new Component(
                name(),
                axis.input().type(),
                List.of(name()),
                importance,
                values(grid),
                null,
                y,
                lower,
                upper,
                share,
                hasSeenMissing() ? new Component.Missing(missing(), missingShare) : null);
    }

    @Override
    public long bytes() {
        return 300 + 16L * (coefficients.length + Histogram.BINS);
    }

    /** Whether the rows fall in a few bins, no two of which are neighbours, as those of a code do. */
    private boolean hasFewValues(int mostPoints) {
        int count = binMeans().length;
        return axis.input().kind() == Input.Kind.NUMERIC
                && count >= 2
                && count <= mostPoints
                && IntStream.range(1, Histogram.BINS)
                        .noneMatch(bin -> histogram.weight(bin - 1) > 0 && histogram.weight(bin) > 0);
    }

    private double[] binMeans() {
        return IntStream.range(0, Histogram.BINS)
                .filter(bin -> histogram.weight(bin) > 0)
                .mapToDouble(histogram::mean)
                .toArray();
    }

    /** The uncentred curve; the basis is left in {@code terms}. */
    private double value(double position, double[] terms) {
        axis.evaluate(position, terms.length, terms, 0, 1);
        double value = 0;
        for (int j = 0; j < terms.length; j++) {
            value += coefficients[j] * terms[j];
        }
        return value;
    }

    /** The data's density, at the resolution of the basis and at most 1: more rows nearby also bring more noise. */
    private double density(double position) {
        double reach = Math.max(0.5 / (coefficients.length + 1), 1.0 / Histogram.BINS);
        double weight = histogram.weightUpTo(position + reach) - histogram.weightUpTo(position - reach);
        double width = Math.min(1, position + reach) - Math.max(0, position - reach);
        return Math.max(THINNEST, Math.min(1, weight / totalWeight / width));
    }
}
