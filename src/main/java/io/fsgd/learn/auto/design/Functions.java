package io.fsgd.learn.auto.design;

import io.fsgd.learn.fitted.Knots;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Functions that reach over an input's whole range, tabulated at its nodes. They are zero for a missing value. */
public final class Functions implements Basis {
    /** A function of which less than this variance is new adds only noise. */
    private static final double MIN_NOVELTY = 1e-6;

    private final double[][] tables;
    private final double[] frequencies;
    private final double decay;
    private final double[] shapes;
    private final int nodes;
    /** Whether the functions are the squares of the tables. */
    private final boolean squares;

    private Functions(double[][] tables, double[] frequencies, double decay, int nodes) {
        this.tables = tables;
        this.frequencies = frequencies;
        this.decay = decay;
        this.nodes = nodes;
        shapes = new double[tables.length];
        Arrays.setAll(shapes, j -> PortableMath.pow(frequencies[j] / frequencies[0], -decay));
        squares = false;
    }

    private Functions(Functions roots) {
        tables = roots.tables;
        frequencies = roots.frequencies;
        decay = roots.decay;
        nodes = roots.nodes;
        shapes = roots.shapes;
        squares = true;
    }

    /** The value itself, with mean 0 and variance 1. There is no such function if the input is constant. */
    static Functions line(Warp warp, Nodes nodes) {
        Knots knots = warp.knots();
        double[] table = new double[nodes.size()];
        for (int node = 1; node < table.length && knots.count() > 1; node++) {
            table[node] = (nodes.values()[node] - knots.at(1)) / knots.span();
        }
        double variance = knots.count() > 1 ? orthogonalise(table, List.of(), List.of(), warp.mass()) : 0;
        if (!(variance > Double.MIN_NORMAL)) {
            return new Functions(new double[0][], new double[0], 0, table.length);
        }
        Vectors.scale(table, 1 / Math.sqrt(variance));
        return new Functions(new double[][] {table}, new double[] {1}, 0, table.length);
    }

    /** The one function that is 1 for a missing value alone. */
    static Functions missing(Nodes nodes) {
        double[] table = new double[nodes.size()];
        table[0] = 1;
        return new Functions(new double[][] {table}, new double[] {1}, 0, table.length);
    }

    /**
     * Ever faster functions of the position: on a line the first four Legendre polynomials and then cosines, and on a
     * circle sines and cosines. Each has variance 1 under a uniform density, and is then made orthogonal to the
     * constant and to those before it under the data's.
     */
    static Functions smooth(Warp warp, Nodes nodes, int most) {
        boolean circle = warp.knots().period() > 0;
        List<double[]> found = new ArrayList<>();
        List<double[]> duals = new ArrayList<>();
        double[] mass = warp.mass();
        double[] frequencies = new double[most];
        for (int j = 0; j < most && found.size() < warp.knots().count() - 1; j++) {
            double[] table = tabulated(j, warp.positions(), nodes, circle);
            double variance = orthogonalise(table, found, duals, mass);
            if (variance > MIN_NOVELTY) {
                double[] dual = Vectors.product(mass, 0, table, 0, mass.length);
                Vectors.scale(dual, 1 / variance);
                duals.add(dual);
                frequencies[found.size()] = circle ? j / 2 + 1 : j + 1;
                found.add(table);
            }
        }
        return new Functions(found.toArray(double[][]::new), frequencies, 0, nodes.size());
    }

    /** Some of the functions, with prior variances in proportion to the power {@code -decay} of their frequencies. */
    Functions band(int from, int to, double decay) {
        int end = Math.min(to, size());
        int start = Math.min(from, end);
        return new Functions(
                Arrays.copyOfRange(tables, start, end), Arrays.copyOfRange(frequencies, start, end), decay, nodes);
    }

    /** The same functions at fewer nodes. These must be tabulated at every slot. */
    Functions at(Nodes fewer) {
        double[][] picked = new double[tables.length][fewer.size()];
        for (int j = 0; j < tables.length; j++) {
            for (int node = 0; node < fewer.size(); node++) {
                picked[j][node] = tables[j][fewer.slot(node)];
            }
        }
        return new Functions(picked, frequencies, decay, fewer.size());
    }

    /** One function at every node. The array must not be changed. */
    double[] table(int function) {
        double[] table = tables[function];
        return squares ? Vectors.product(table, 0, table, 0, nodes) : table;
    }

    @Override
    public int size() {
        return tables.length;
    }

    @Override
    public int nodes() {
        return nodes;
    }

    @Override
    public int width() {
        return tables.length;
    }

    @Override
    public int function(int node, int entry) {
        return entry;
    }

    @Override
    public double value(int node, int entry) {
        double value = tables[entry][node];
        return squares ? value * value : value;
    }

    @Override
    public int between(int node, double fraction, int[] functions, double[] values) {
        int next = fraction == 0 ? node : node + 1;
        for (int j = 0; j < tables.length; j++) {
            double[] table = table(j);
            functions[j] = j;
            values[j] = table[node] + fraction * (table[next] - table[node]);
        }
        return tables.length;
    }

    @Override
    public void expand(double[] coefficients, int from, double[] table, int to) {
        for (int j = 0; j < tables.length; j++) {
            Vectors.add(table, to, coefficients[from + j], table(j), 0, nodes);
        }
    }

    @Override
    public void reduce(double[] table, int from, double[] sums, int to) {
        for (int j = 0; j < tables.length; j++) {
            sums[to + j] += squares
                    ? Vectors.weightedSquares(tables[j], table, from)
                    : Vectors.dot(tables[j], 0, table, from, nodes);
        }
    }

    @Override
    public Functions squared() {
        return new Functions(this);
    }

    @Override
    public double shape(int function) {
        return shapes[function];
    }

    @Override
    public Hats carrying(Basis earlier) {
        return Hats.picking(earlier.size(), size());
    }

    private static double[] tabulated(int j, double[] positions, Nodes nodes, boolean circle) {
        double[] table = new double[nodes.size()];
        for (int node = 1; node < table.length; node++) {
            double u = positions[nodes.slot(node)];
            table[node] = circle ? wave(2 * (j / 2 + 1) * u - j % 2 * 0.5) : onALine(j + 1, u);
        }
        return table;
    }

    private static double onALine(int frequency, double u) {
        double x = 2 * u - 1;
        return switch (frequency) {
            case 1 -> Math.sqrt(3) * x;
            case 2 -> Math.sqrt(5) * (3 * x * x - 1) / 2;
            case 3 -> Math.sqrt(7) * (5 * x * x - 3) * x / 2;
            case 4 -> 3 * ((35 * x * x - 30) * x * x + 3) / 8;
            default -> wave(frequency * u);
        };
    }

    /** {@code √2 cos(πx)}. */
    private static double wave(double x) {
        return Math.sqrt(2) * PortableMath.cosPi(x - 2 * Math.rint(x / 2));
    }

    /**
     * One step of Gram-Schmidt, against the constant and the functions found. Returns the variance that is left.
     *
     * @param duals for each function found, what gives a table's coefficient on it by an inner product
     */
    private static double orthogonalise(double[] table, List<double[]> found, List<double[]> duals, double[] mass) {
        int n = mass.length;
        double mean = Vectors.dot(mass, 0, table, 0, n);
        for (int node = 1; node < table.length; node++) {
            table[node] -= mean;
        }
        for (int j = 0; j < found.size(); j++) {
            Vectors.add(table, -Vectors.dot(duals.get(j), table), found.get(j));
        }
        return Vectors.dot(Vectors.product(mass, 0, table, 0, n), 0, table, 0, n);
    }
}
