package io.fsgd.learn.auto;

import io.fsgd.learn.Component;
import io.fsgd.learn.State;
import io.fsgd.learn.term.Spread;
import java.util.Arrays;
import java.util.List;

/** One pair's effect at the nodes of its finest grids, less what the two curves can show. Immutable. */
final class Surface {
    private static final int MAX_POINTS = 60;
    private static final int SWEEPS = 12;

    final String name;
    final Pair pair;

    private final Grid rows;
    private final Grid columns;
    private final double[] values;
    private final double[] shares;
    private final double importance;

    /** Adds the pair's main effects to the two curves' values. */
    Surface(String name, List<Patch> patches, double[] coefficients, double[] counts, double[] first, double[] second) {
        Patch finest = patches.get(patches.size() - 1);
        this.name = name;
        pair = finest.pair();
        rows = finest.rows();
        columns = finest.columns();
        int width = columns.size();
        values = Arrays.copyOfRange(coefficients, finest.at(), finest.at() + finest.size());
        for (Patch patch : patches.subList(0, patches.size() - 1)) {
            for (int cell = 0; cell < values.length; cell++) {
                values[cell] += patch.value(coefficients, rows.slots[cell / width], columns.slots[cell % width]);
            }
        }
        shares = Spread.shares(counts, finest.at(), finest.size());
        double[] rowMeans = new double[rows.size()];
        double[] columnMeans = new double[width];
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            takeMeans(rowMeans, width, width, 1);
            takeMeans(columnMeans, 1, rows.size(), width);
        }
        Arrays.setAll(first, slot -> first[slot] + rows.value(rowMeans, 0, slot));
        Arrays.setAll(second, slot -> second[slot] + columns.value(columnMeans, 0, slot));
        importance = Spread.of(values, shares).deviation();
    }

    double value(double rowPlace, double columnPlace) {
        return rowPlace == Curve.UNSEEN || columnPlace == Curve.UNSEEN
                ? 0
                : rows.value(values, 0, rowPlace, columns, columnPlace);
    }

    Component component(Curve first, Curve second, int points) {
        Curve.Ticks down = first.gridTicks(Math.min(points, MAX_POINTS));
        Curve.Ticks across = second.gridTicks(Math.min(points, MAX_POINTS));
        int width = across.places().length;
        double[] y = new double[down.places().length * width];
        Arrays.setAll(y, cell -> value(down.places()[cell / width], across.places()[cell % width]));
        double[][] downShares = first.sharesByNode(rows, down);
        double[][] acrossShares = second.sharesByNode(columns, across);
        double[] share = new double[y.length];
        for (int cell = 0; cell < shares.length; cell++) {
            double[] along = downShares[cell / columns.size()];
            for (int i = 0; i < along.length && shares[cell] > 0; i++) {
                for (int j = 0; j < width && along[i] > 0; j++) {
                    share[i * width + j] += shares[cell] * along[i] * acrossShares[cell % columns.size()][j];
                }
            }
        }
        List<String> axes = List.of(first.input.name(), second.input.name());
        return new Component(
                name, "pair", axes, importance, down.labels(), across.labels(), y, null, null, share, null);
    }

    /** The table as an export gives it. */
    State table() {
        return new State()
                .put("term", name)
                .put("rows", rows.table().put("curve", pair.first()))
                .put("columns", columns.table().put("curve", pair.second()))
                .put("values", values);
    }

    long bytes() {
        return 200 + rows.bytes() + columns.bytes() + 16L * values.length;
    }

    /** Takes the weighted mean off each line of the table, and adds it to {@code means}. */
    private void takeMeans(double[] means, int lineStep, int length, int step) {
        for (int line = 0; line < means.length; line++) {
            double sum = 0;
            double total = 0;
            for (int i = 0, cell = line * lineStep; i < length; i++, cell += step) {
                sum += shares[cell] * values[cell];
                total += shares[cell];
            }
            double mean = total > 0 ? sum / total : 0;
            for (int i = 0, cell = line * lineStep; i < length; i++, cell += step) {
                values[cell] -= mean;
            }
            means[line] += mean;
        }
    }
}
