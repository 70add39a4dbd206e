package io.fsgd.learn.auto.solve;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Hessian of the summarised rows' loss in the tables of one output, in space that is linear in the tables.
 *
 * <p>Within a term, it is the information that those rows left at each node. Between terms, it is exact for the terms'
 * means, follows the sample's correlations for the functions of a {@link Core}, and is zero for the rest. So that the
 * two parts agree, the correlations are those of the core's functions after each term's have been made orthonormal
 * under its information.
 */
final class Curvature {
    /** A function of which less than this share of the variance is new within its term is left out. */
    private static final double MIN_NOVELTY = 1e-4;
    /** Correlations among more functions than this share of the rows would be too noisy to trust. */
    private static final double FUNCTIONS_PER_ROW = 1.0 / 6;

    /** Where there is room, every function gets its correlations, because later rows may bring it into use. */
    private static final double ALLOWANCE = 10;

    /**
     * Correlations are shrunk by this factor, so that no direction is left with a gradient and no curvature by chance.
     * A term's first function is spared, because nearly equal features need their lines' correlations as they are.
     */
    private static final double TRUST = 0.99;

    /** The correlations come from about this many rows at most. */
    private static final int SAMPLED_ROWS = 8192;

    private final Layout layout;
    private final double[] information;
    private final List<Correlations> correlations;
    private @Nullable List<Core> projections;

    /** The correlations of some functions, with zeros on the diagonal. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Correlations(int[] coefficients, double[][] matrix) {}

    /** Functions that are orthonormal within each term, and the same times the information. */
    private record Orthonormal(Core functions, Core weighted) {}

    /** With no correlations between terms. */
    Curvature(Layout layout, double[] information) {
        this(layout, information, List.of());
    }

    private Curvature(Layout layout, double[] information, List<Correlations> correlations) {
        this.layout = layout;
        this.information = information;
        this.correlations = correlations;
    }

    static Curvature restore(Layout layout, State state) {
        List<Correlations> all = new ArrayList<>();
        int next = 1;
        for (State saved : state.children("correlations")) {
            int size = Math.min(saved.numbers("functions").length, 2 * Core.MAX_SIZE);
            int[] coefficients = Arrays.stream(saved.numbers("functions", size, 1, layout.size() - 1))
                    .mapToInt(j -> (int) j)
                    .toArray();
            double[] lower = saved.numbers("lowerTriangle", size * (size - 1) / 2, -1, 1);
            double[][] matrix = new double[size][size];
            for (int i = 0, at = 0; i < size; i++) {
                State.require(coefficients[i] >= next, "functions", "is not ascending");
                next = coefficients[i] + 1;
                for (int j = 0; j < i; j++) {
                    matrix[i][j] = lower[at];
                    matrix[j][i] = lower[at++];
                }
            }
            all.add(new Correlations(coefficients, matrix));
        }
        return new Curvature(layout, state.numbers("information", layout.cells(), 0, Fit.LIMIT), all);
    }

    State state() {
        List<State> saved = new ArrayList<>();
        for (Correlations core : correlations) {
            int size = core.coefficients().length;
            double[] lower = new double[size * (size - 1) / 2];
            for (int i = 0; i < size; i++) {
                System.arraycopy(core.matrix()[i], 0, lower, i * (i - 1) / 2, i);
            }
            double[] functions =
                    Arrays.stream(core.coefficients()).asDoubleStream().toArray();
            saved.add(new State().put("functions", functions).put("lowerTriangle", lower));
        }
        return new State().put("information", information).putChildren("correlations", saved);
    }

    /** The information at each node. The array must not be changed. */
    double[] information() {
        return information;
    }

    boolean hasCorrelations() {
        return !correlations.isEmpty();
    }

    long bytes() {
        return 8L * information.length
                + correlations.stream()
                        .mapToLong(core -> 12L * core.matrix().length * core.matrix().length)
                        .sum();
    }

    /** The same correlations with other information. */
    Curvature with(double[] other) {
        return new Curvature(layout, other, correlations);
    }

    /** On another layout. The correlations of functions that it lacks are dropped. */
    Curvature carried(Transfer transfer, double[] carriedInformation) {
        int[] targets = new int[layout.size()];
        for (Layout.Placed placed : transfer.to().blocks()) {
            Layout.Placed old = transfer.source(placed);
            if (old != null && placed.block().isBroad()) {
                int size = Math.min(old.block().size(), placed.block().size());
                IntStream.range(0, size).forEach(j -> targets[old.at() + j] = placed.at() + j);
            }
        }
        List<Correlations> carried = new ArrayList<>();
        int last = 0;
        for (Correlations core : correlations) {
            IntStream.Builder kept = IntStream.builder();
            for (int i = 0; i < core.coefficients().length; i++) {
                if (targets[core.coefficients()[i]] > last) {
                    last = targets[core.coefficients()[i]];
                    kept.add(i);
                }
            }
            int[] rows = kept.build().toArray();
            double[][] matrix = rows.length == core.coefficients().length ? core.matrix() : picked(core.matrix(), rows);
            carried.add(new Correlations(
                    Arrays.stream(rows)
                            .map(i -> targets[core.coefficients()[i]])
                            .toArray(),
                    matrix));
        }
        return new Curvature(transfer.to(), carriedInformation, carried);
    }

    private static double[][] picked(double[][] matrix, int[] rows) {
        double[][] picked = new double[rows.length][rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < rows.length; j++) {
                picked[i][j] = matrix[rows[i]][rows[j]];
            }
        }
        return picked;
    }

    /** A Gram matrix scaled on both sides, with zeros on the diagonal. */
    private static double[][] correlations(double[][] gram, double[] scales) {
        double[][] matrix = new double[scales.length][scales.length];
        for (int i = 0; i < scales.length; i++) {
            for (int j = 0; j < i; j++) {
                matrix[i][j] = Math.max(-1, Math.min(gram[i][j] * scales[i] * scales[j], 1));
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    /** With correlations estimated anew from some rows, which have this information each. */
    Curvature correlatedAs(Design rows, double[] weights, double[] variances, int limit) {
        double total = Vectors.sum(weights, 0, weights.length);
        double[] shares = Vectors.scaled(weights, 1 / total);
        int most = (int) Math.min(limit, FUNCTIONS_PER_ROW / Vectors.dot(shares, shares));
        if (most < 2 || !(information[0] > 0)) {
            return new Curvature(layout, information);
        }
        Moments moments = Moments.of(layout, information, Moments.uncorrected(layout));
        double[] rowShares = rows.accumulate(layout, shares);
        List<Correlations> all = new ArrayList<>();
        for (int[] coefficients : Core.choose(layout, variances, moments.information(), ALLOWANCE, most)) {
            Core core = orthonormal(coefficients).functions();
            int size = core.size();
            double[] means = new double[size];
            Arrays.setAll(means, i -> inner(core, i, rowShares));
            double[][] gram = core.gram(layout, rows, shares, means, SAMPLED_ROWS);
            double[] scales = new double[size];
            for (int i = 0; i < size; i++) {
                double trust = core.termStart(i) == i ? 1 : TRUST;
                scales[i] = gram[i][i] > 0 ? trust / Math.sqrt(gram[i][i]) : 0;
            }
            all.add(new Correlations(coefficients, correlations(gram, scales)));
        }
        return new Curvature(layout, information, all);
    }

    /** The Hessian times a change in the tables. */
    double[] multiply(double[] change) {
        double[] product = Vectors.product(information, 0, change, 0, change.length);
        double[] totals = new double[layout.terms()];
        double[] means = new double[layout.terms()];
        double shift = 0;
        for (int t = 0; t < layout.terms(); t++) {
            int cells = layout.term(t).cells();
            totals[t] = Vectors.sum(information, layout.tableAt(t), cells);
            means[t] = totals[t] > 0 ? Vectors.sum(product, layout.tableAt(t), cells) / totals[t] : 0;
            shift += means[t];
        }
        for (int t = 0; t < layout.terms(); t++) {
            double scale = totals[t] > 0 ? shift * (information[0] / totals[t]) - means[t] : 0;
            Vectors.add(
                    product,
                    layout.tableAt(t),
                    scale,
                    information,
                    layout.tableAt(t),
                    layout.term(t).cells());
        }
        for (int c = 0; c < correlations.size(); c++) {
            Core core = projections().get(c);
            double[] coordinates = new double[core.size()];
            Arrays.setAll(coordinates, i -> inner(core, i, change));
            for (int i = 0; i < core.size(); i++) {
                double[] table = core.tables()[i];
                double scale = Vectors.dot(correlations.get(c).matrix()[i], coordinates);
                Vectors.add(product, layout.tableAt(core.terms()[i]), scale, table, 0, table.length);
            }
        }
        return product;
    }

    /** Adds a multiple of the Hessian in a core's coefficients, for its functions less their centres, to a triangle. */
    void addTo(double[][] gram, Core core, double[] centres, double factor) {
        int size = core.size();
        double[] means = new double[size];
        for (int i = 0; i < size; i++) {
            double[] table = core.tables()[i];
            int at = layout.tableAt(core.terms()[i]);
            double[] weighted = Vectors.product(information, at, table, 0, table.length);
            double total = Vectors.sum(information, at, table.length);
            means[i] = total > 0 ? Vectors.sum(weighted, 0, table.length) / total : 0;
            for (int j = core.termStart(i); j <= i; j++) {
                gram[i][j] += factor * (Vectors.dot(weighted, core.tables()[j]) - total * means[i] * means[j]);
            }
        }
        Vectors.add(means, -1, centres);
        for (int i = 0; i < size; i++) {
            Vectors.add(gram[i], 0, factor * information[0] * means[i], means, 0, i + 1);
        }
        for (int c = 0; c < correlations.size(); c++) {
            addCorrelated(gram, core, projections().get(c), correlations.get(c).matrix(), factor);
        }
    }

    private static void addCorrelated(double[][] gram, Core core, Core projection, double[][] matrix, double factor) {
        int[] starts = new int[core.size()];
        double[][] coordinates = new double[core.size()][];
        for (int i = 0, from = 0; i < core.size(); i++) {
            while (from < projection.size() && projection.terms()[from] < core.terms()[i]) {
                from++;
            }
            int to = from;
            while (to < projection.size() && projection.terms()[to] == core.terms()[i]) {
                to++;
            }
            starts[i] = from;
            coordinates[i] = new double[to - from];
            double[] correlated = new double[to > from ? projection.size() : 0];
            for (int q = from; q < to; q++) {
                coordinates[i][q - from] = Vectors.dot(projection.tables()[q], core.tables()[i]);
                Vectors.add(correlated, factor * coordinates[i][q - from], matrix[q]);
            }
            for (int j = 0; j <= i && to > from; j++) {
                gram[i][j] += Vectors.dot(coordinates[j], 0, correlated, starts[j], coordinates[j].length);
            }
        }
    }

    /** The orthonormal functions times the information, whose inner product with a table is a coordinate of it. */
    private List<Core> projections() {
        if (projections == null) {
            projections = correlations.stream()
                    .map(each -> orthonormal(each.coefficients()).weighted())
                    .toList();
        }
        return projections;
    }

    /** Gram-Schmidt within each term, under the information. A function that adds nothing new becomes zero. */
    private Orthonormal orthonormal(int[] coefficients) {
        Core given = Core.of(layout, coefficients);
        double[][] tables = new double[given.size()][];
        double[][] weighted = new double[given.size()][];
        for (int i = 0, first = 0; i < given.size(); i++) {
            first = given.terms()[i] == given.terms()[first] ? first : i;
            int at = layout.tableAt(given.terms()[i]);
            double[] table = given.tables()[i].clone();
            double total = Vectors.sum(information, at, table.length);
            double mean = total > 0 ? inner(given, i, information) / total : 0;
            for (int node = 0; node < table.length; node++) {
                table[node] -= mean;
            }
            double explained = mean * mean * total;
            for (int j = first; j < i; j++) {
                double coordinate = Vectors.dot(weighted[j], table);
                Vectors.add(table, -coordinate, tables[j]);
                explained += coordinate * coordinate;
            }
            tables[i] = table;
            weighted[i] = Vectors.product(information, at, table, 0, table.length);
            double left = Vectors.dot(weighted[i], table);
            double scale =
                    left > MIN_NOVELTY * (explained + left) && left > Double.MIN_NORMAL ? 1 / Math.sqrt(left) : 0;
            Vectors.scale(table, scale);
            Vectors.scale(weighted[i], scale);
        }
        return new Orthonormal(
                new Core(coefficients, given.terms(), tables), new Core(coefficients, given.terms(), weighted));
    }

    private double inner(Core core, int function, double[] tables) {
        double[] table = core.tables()[function];
        return Vectors.dot(table, 0, tables, layout.tableAt(core.terms()[function]), table.length);
    }
}
