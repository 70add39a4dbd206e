package io.fsgd.learn.fitted;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A pair as {@link Monotone} sees it from one of its features: for each node of the other feature, a <em>line</em> of
 * values at this feature's nodes, signed so that it should rise. One more line, which starts at zero, stands for values
 * of the other feature that were never seen. Node 0 of a line is a missing value, and is left alone.
 */
final class PairLines {
    private static final int AVERAGING_PASSES = 5;

    private final int number;
    private final Surface surface;
    private final boolean alongRows;
    private final int sign;
    private final Grid grid;
    /** The nodes of the other feature that some value can reach. Each has a line, and the unseen line follows. */
    private final int[] others;

    private final boolean reachesUnseen;
    /** The lines that are to be approximated. */
    private final double[][] wanted;

    private final double[][] lines;
    /** The share of the data at each node of each line. */
    private final double[][] shares;
    /** The sum of those shares over the lines. */
    private final double[] marginal;

    private final boolean weighsAlike;
    /** At each node, the mean over the data of the lines less the wanted ones. */
    private final double[] meanChange;

    /**
     * Takes apart the pair with this number, along the curve with that one.
     *
     * @param weighsAlike whether all lines are fitted with the same weights. Isotonic regression then keeps the order
     *     between them, and with it a constraint on the other feature.
     */
    PairLines(Additive model, int number, int curve, int sign, boolean weighsAlike) {
        this.number = number;
        this.sign = sign;
        this.weighsAlike = weighsAlike;
        surface = model.surfaces().get(number);
        alongRows = surface.first() == curve;
        grid = alongRows ? surface.rows() : surface.columns();
        Curve other = model.curves().get(alongRows ? surface.second() : surface.first());
        others = reachable(other, alongRows ? surface.columns() : surface.rows());
        reachesUnseen = other.scale().slots() == 1
                || IntStream.range(0, other.scale().slots()).anyMatch(slot -> !other.isSeen(slot));
        wanted = new double[others.length + 1][grid.nodes()];
        shares = new double[others.length + 1][grid.nodes()];
        marginal = new double[grid.nodes()];
        meanChange = new double[grid.nodes()];
        double[] values = surface.values();
        double[] cellShares = surface.shares();
        for (int line = 0; line < others.length; line++) {
            for (int node = 1; node < grid.nodes(); node++) {
                wanted[line][node] = sign * values[cell(line, node)];
                shares[line][node] = cellShares[cell(line, node)];
                marginal[node] += shares[line][node];
            }
        }
        lines = Arrays.stream(wanted).map(double[]::clone).toArray(double[][]::new);
    }

    int number() {
        return number;
    }

    /** The path that takes, from each node to the next, the lowest step of any line that a row can reach. */
    double[] lowestPath() {
        double[] path = new double[grid.nodes()];
        for (int node = 2; node < path.length; node++) {
            double lowest = reachesUnseen ? 0 : Double.POSITIVE_INFINITY;
            for (int line = 0; line < others.length; line++) {
                lowest = Math.min(lowest, wanted[line][node] - wanted[line][node - 1]);
            }
            path[node] = path[node - 1] + lowest;
        }
        return path;
    }

    /** Moves the lowest path from every line into the curve, which changes no sum. */
    void moveLowestPathInto(double[] curve) {
        double[] path = lowestPath();
        addAtKnots(path, 1, curve);
        for (double[] line : wanted) {
            Arrays.setAll(line, node -> line[node] - path[node]);
        }
    }

    /** Moves the unseen line from every line into the curve, because a pair gives 0 for a value never seen. */
    void moveUnseenLineInto(double[] curve) {
        double[] unseen = lines[others.length].clone();
        addAtKnots(unseen, 1, curve);
        for (double[] line : lines) {
            Arrays.setAll(line, node -> line[node] - unseen[node]);
        }
    }

    /**
     * Fits rising lines to the wanted ones, shifted to make up for the error at the knots, and updates that error.
     *
     * @param knotShares the share of the data at each knot
     */
    void refit(double[] error, double[] knotShares) {
        double[] shift = fittedAtNodes(error, knotShares);
        Arrays.setAll(shift, node -> meanChange[node] - shift[node]);
        addAtKnots(meanChange, -1, error);
        Arrays.fill(meanChange, 0);
        for (int line = 0; line < lines.length; line++) {
            double[] fitted = lines[line];
            for (int node = 1; node < fitted.length; node++) {
                fitted[node] = wanted[line][node] + shift[node];
            }
            boolean unseen = line == others.length;
            Isotonic.project(fitted, weighsAlike || unseen ? marginal : shares[line], 1, fitted.length, 1);
            for (int node = 1; node < fitted.length; node++) {
                // Where the pair has no data, the unseen line speaks for it.
                double weight = marginal[node] > 0 ? shares[line][node] / marginal[node] : unseen ? 1 : 0;
                meanChange[node] += weight * (fitted[node] - wanted[line][node]);
            }
        }
        addAtKnots(meanChange, 1, error);
    }

    /** Adds a multiple of a function on the nodes to one on the knots. */
    void addAtKnots(double[] byNode, double factor, double[] bySlot) {
        for (int slot = 1; slot < bySlot.length; slot++) {
            bySlot[slot] += factor * grid.value(byNode, 0, slot);
        }
    }

    /** The pair with the lines as they are now, shifted to the mean that it had. */
    Surface surface() {
        double[] values = surface.values();
        double total = Arrays.stream(marginal).sum();
        double change = 0;
        for (int line = 0; line < others.length && total > 0; line++) {
            for (int node = 1; node < grid.nodes(); node++) {
                change += shares[line][node] / total * (sign * lines[line][node] - values[cell(line, node)]);
            }
        }
        for (int line = 0; line < others.length; line++) {
            for (int node = 1; node < grid.nodes(); node++) {
                values[cell(line, node)] = sign * lines[line][node] - change;
            }
        }
        return surface.withValues(values);
    }

    /** Nearly the least-squares fit on the nodes to a function on the knots, by averaging what is left over again. */
    private double[] fittedAtNodes(double[] bySlot, double[] knotShares) {
        double[] fitted = new double[grid.nodes()];
        double[] left = bySlot.clone();
        for (int pass = 0; pass < AVERAGING_PASSES; pass++) {
            double[] averages = grid.averages(left, knotShares);
            addAtKnots(averages, -1, left);
            Arrays.setAll(fitted, node -> fitted[node] + averages[node]);
        }
        return fitted;
    }

    private int cell(int line, int node) {
        int width = surface.columns().nodes();
        return alongRows ? node * width + others[line] : others[line] * width + node;
    }

    private static int[] reachable(Curve curve, Grid grid) {
        boolean[] reached = new boolean[grid.nodes()];
        for (int slot = 0; slot < curve.scale().slots(); slot++) {
            reached[grid.low(slot)] |= curve.isSeen(slot);
            reached[grid.high(slot)] |= curve.isSeen(slot);
        }
        return IntStream.range(0, reached.length).filter(node -> reached[node]).toArray();
    }
}
