package io.fsgd.learn.auto.design;

import io.fsgd.learn.kernel.Vectors;

/**
 * Coefficients that share one prior variance: one for each product of a function down a term's table and a function
 * across it. A curve's table has a single row, so its block has the constant going down. Immutable.
 *
 * @param finest whether the functions are the hats of the table's own nodes
 */
public record Block(Role role, Basis down, Basis across, boolean finest) {
    private static final int MAX_BROAD_SIZE = 40;

    static Block ofCurve(Role role, Basis basis) {
        return new Block(role, Hats.CONSTANT, basis, role == Role.FINE);
    }

    public int size() {
        return down.size() * across.size();
    }

    /**
     * Whether its functions are few and each covers much of the data, so that they may be correlated with those of
     * other terms. The functions of any other block are <em>local</em>.
     */
    public boolean isBroad() {
        return switch (role) {
            case LINE, MISSING, SLOW, FAST -> true;
            case LEVELS, SMOOTH_PAIR -> size() <= MAX_BROAD_SIZE;
            default -> false;
        };
    }

    /** A coefficient's prior variance as a multiple of the block's. */
    public double shape(int coefficient) {
        return down.shape(coefficient / across.size()) * across.shape(coefficient % across.size());
    }

    /** Whether every coefficient has the block's own prior variance, as those of hat functions do. */
    public boolean hasOneShape() {
        return down instanceof Hats && across instanceof Hats;
    }

    /** Adds the function with these coefficients to a table. */
    public void expand(double[] coefficients, int from, double[] table, int to) {
        if (down == Hats.CONSTANT) {
            across.expand(coefficients, from, table, to);
            return;
        }
        int width = across.nodes();
        if (finest && down.width() == 1) {
            for (int node = 0; node < down.nodes(); node++) {
                across.expand(coefficients, from + down.function(node, 0) * across.size(), table, to + node * width);
            }
            return;
        }
        double[] rows = new double[down.size() * width];
        for (int i = 0; i < down.size(); i++) {
            across.expand(coefficients, from + i * across.size(), rows, i * width);
        }
        down.expandRows(rows, width, table, to);
    }

    /** Adds to each coefficient's sum the inner product of its function with a table. */
    public void reduce(double[] table, int from, double[] sums, int to) {
        if (down == Hats.CONSTANT) {
            across.reduce(table, from, sums, to);
            return;
        }
        int width = across.nodes();
        if (finest && down.width() == 1) {
            for (int node = 0; node < down.nodes(); node++) {
                across.reduce(table, from + node * width, sums, to + down.function(node, 0) * across.size());
            }
            return;
        }
        double[] rows = new double[down.size() * width];
        down.reduceRows(table, from, width, rows);
        for (int i = 0; i < down.size(); i++) {
            across.reduce(rows, i * width, sums, to + i * across.size());
        }
    }

    /**
     * For each function of a pair, the share of its weighted sum of squares that no function of either input alone can
     * explain. It is the product of the shares left by each input, which is exact if the two are independent.
     */
    public double[] novelty(double[] weights, int from) {
        double[] transposed = new double[down.nodes() * across.nodes()];
        for (int i = 0, cell = from; i < down.nodes(); i++) {
            for (int at = i; at < transposed.length; at += down.nodes()) {
                transposed[at] = weights[cell++];
            }
        }
        double[] all = new double[size()];
        squared().reduce(weights, from, all, 0);
        double[] byRows = explained(down, across, weights, from);
        double[] byColumns = explained(across, down, transposed, 0);
        double[] shares = new double[size()];
        for (int j = 0; j < shares.length; j++) {
            double byColumn = byColumns[j % across.size() * down.size() + j / across.size()];
            shares[j] = all[j] > 0 ? Math.max(0, 1 - byRows[j] / all[j]) * Math.max(0, 1 - byColumn / all[j]) : 0;
        }
        return shares;
    }

    /** The sum of squares of each function's mean along the rows of a table. */
    private static double[] explained(Basis down, Basis across, double[] weights, int from) {
        double[] explained = new double[down.size() * across.size()];
        for (int node = 0; node < down.nodes(); node++) {
            int at = from + node * across.nodes();
            double total = Vectors.sum(weights, at, across.nodes());
            double[] sums = new double[across.size()];
            across.reduce(weights, at, sums, 0);
            for (int entry = 0; entry < down.width() && total > 0; entry++) {
                double value = down.value(node, entry);
                for (int j = 0; j < sums.length; j++) {
                    explained[down.function(node, entry) * sums.length + j] +=
                            value * value * sums[j] / total * sums[j];
                }
            }
        }
        return explained;
    }

    /** The block of the squared functions. */
    public Block squared() {
        return new Block(role, down.squared(), across.squared(), finest);
    }

    /** The block that expands an earlier block's coefficients into about the same function's coefficients in this. */
    Block carrying(Block earlier) {
        return new Block(role, down.carrying(earlier.down), across.carrying(earlier.across), false);
    }
}
