package io.fsgd.learn.auto.design;

import io.fsgd.learn.auto.design.Nodes.Places;

/**
 * The loops over rows in which learning spends its time: linear and bilinear interpolation in a table, and their
 * transposes. A side on which every row lies on a node has loops of its own, which give the same bits.
 */
final class Interpolation {
    private Interpolation() {}

    static void gather(Places places, double[] table, int at, double[] sums, int from, int to) {
        int[] nodes = places.nodes();
        double[] fractions = places.fractions();
        if (fractions == null) {
            for (int r = from; r < to; r++) {
                sums[r] += table[at + nodes[r]];
            }
            return;
        }
        for (int r = from; r < to; r++) {
            sums[r] += between(table, at + nodes[r], 1, fractions[r]);
        }
    }

    static void scatter(Places places, double[] values, double[] table, int at) {
        int[] nodes = places.nodes();
        double[] fractions = places.fractions();
        if (fractions == null) {
            for (int r = 0; r < nodes.length; r++) {
                table[at + nodes[r]] += values[r];
            }
            return;
        }
        for (int r = 0; r < nodes.length; r++) {
            share(values[r], table, at + nodes[r], 1, fractions[r]);
        }
    }

    static void gather(Places down, Places across, int width, double[] table, int at, double[] sums, int from, int to) {
        int[] rows = down.nodes();
        int[] columns = across.nodes();
        double[] lower = down.fractions();
        double[] further = across.fractions();
        if (lower != null && further != null) {
            for (int r = from; r < to; r++) {
                int cell = at + rows[r] * width + columns[r];
                double above = between(table, cell, 1, further[r]);
                sums[r] += above + lower[r] * (between(table, cell + width, 1, further[r]) - above);
            }
            return;
        }
        double[] fractions = lower != null ? lower : further;
        int step = lower != null ? width : 1;
        if (fractions == null) {
            for (int r = from; r < to; r++) {
                sums[r] += table[at + rows[r] * width + columns[r]];
            }
            return;
        }
        for (int r = from; r < to; r++) {
            sums[r] += between(table, at + rows[r] * width + columns[r], step, fractions[r]);
        }
    }

    static void scatter(Places down, Places across, int width, double[] values, double[] table, int at) {
        int[] rows = down.nodes();
        int[] columns = across.nodes();
        double[] lower = down.fractions();
        double[] further = across.fractions();
        if (lower != null && further != null) {
            for (int r = 0; r < rows.length; r++) {
                int cell = at + rows[r] * width + columns[r];
                double below = values[r] * lower[r];
                share(values[r] - below, table, cell, 1, further[r]);
                share(below, table, cell + width, 1, further[r]);
            }
            return;
        }
        double[] fractions = lower != null ? lower : further;
        int step = lower != null ? width : 1;
        if (fractions == null) {
            for (int r = 0; r < rows.length; r++) {
                table[at + rows[r] * width + columns[r]] += values[r];
            }
            return;
        }
        for (int r = 0; r < rows.length; r++) {
            share(values[r], table, at + rows[r] * width + columns[r], step, fractions[r]);
        }
    }

    private static double between(double[] table, int cell, int step, double fraction) {
        return table[cell] + fraction * (table[cell + step] - table[cell]);
    }

    private static void share(double value, double[] table, int cell, int step, double fraction) {
        double far = value * fraction;
        table[cell] += value - far;
        table[cell + step] += far;
    }
}
