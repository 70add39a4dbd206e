package io.fsgd.learn.paper.answer;

import io.fsgd.learn.Component;
import io.fsgd.learn.Spacing;
import io.fsgd.learn.paper.input.RowSample;
import io.fsgd.learn.paper.series.Expansion.Group;
import io.fsgd.learn.term.Spread;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a tensor model that depends on exactly these two or more features. */
final class ProductTerm implements Term {
    private static final int MAX_GRID_POINTS = 40;

    private final String name;
    private final List<CurveTerm> curves;
    private final int[] terms;
    private final double[] coefficients;
    /** The highest term of any factor. */
    private final int highest;
    /** The sampled rows' positions on the factors' axes, row after row; empty unless this is a pair. */
    private final double[] sampled;

    private final double[] shares;
    final Spread spread;

    ProductTerm(
            String name,
            Group group,
            List<CurveTerm> curves,
            double[] coefficients,
            RowSample sample,
            double[] shares,
            @Nullable Spread standIn) {
        this.name = name;
        this.curves = curves;
        this.terms = group.terms();
        this.coefficients = coefficients;
        this.shares = shares;
        highest = Arrays.stream(terms).max().orElse(0);
        int factors = curves.size();
        double[] positions = new double[sample.size() * factors];
        Arrays.setAll(positions, at -> sample.position(at / factors, group.axes()[at % factors]));
        double[] scratch = new double[factors * highest];
        double[] values = new double[sample.size()];
        for (int row = 0; row < values.length; row++) {
            values[row] = value(positions, row * factors, scratch);
        }
        spread = standIn != null ? standIn : Spread.of(values, shares);
        sampled = factors == 2 ? positions : new double[0];
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public double mean() {
        return spread.mean();
    }

    @Override
    public @Nullable Component component(int points, Spacing spacing) {
        if (curves.size() > 2) {
            return null;
        }
        int side = Math.min(points, MAX_GRID_POINTS);
        CurveTerm first = curves.get(0);
        CurveTerm second = curves.get(1);
        double[] rows = first.grid(side);
        double[] columns = second.grid(side);
        double[] scratch = new double[2 * highest];
        double[] y = new double[side * side];
        Arrays.setAll(y, at -> value(new double[] {rows[at / side], columns[at % side]}, 0, scratch) - mean());
        double[] share = new double[y.length];
        for (int row = 0; row < shares.length; row++) {
            if (!Double.isNaN(sampled[2 * row] + sampled[2 * row + 1])) {
                share[nearest(rows, sampled[2 * row]) * side + nearest(columns, sampled[2 * row + 1])] += shares[row];
            }
        }
        return new Component(
                name,
                "pair",
                List.of(first.name(), second.name()),
                spread.deviation(),
                first.values(rows),
                second.values(columns),
                y,
                null,
                null,
                share,
                null);
    }

    @Override
    public long bytes() {
        return 300 + 8L * (sampled.length + coefficients.length + terms.length);
    }

    private double value(double[] positions, int at, double[] scratch) {
        int factors = curves.size();
        for (int f = 0; f < factors; f++) {
            curves.get(f).axis.evaluate(positions[at + f], highest, scratch, f, factors);
        }
        double sum = 0;
        for (int c = 0; c < coefficients.length; c++) {
            double product = coefficients[c];
            for (int f = 0; f < factors; f++) {
                product *= scratch[(terms[c * factors + f] - 1) * factors + f];
            }
            sum += product;
        }
        return sum;
    }

    private static int nearest(double[] grid, double position) {
        int last = grid.length - 1;
        return (int) Math.max(0, Math.min(last, Math.round((position - grid[0]) / (grid[last] - grid[0]) * last)));
    }
}
