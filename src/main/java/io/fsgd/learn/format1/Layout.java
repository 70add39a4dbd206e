package io.fsgd.learn.format1;

import io.fsgd.learn.fitted.Surface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where each basis function has its coefficient in a flat vector, and how such a vector is summed into tables.
 *
 * <p>A vector holds the intercept, the finest local functions of the inputs and then of the pairs, the coarser local
 * ones likewise, and last the smooth ones.
 */
final class Layout {
    static final int INTERCEPT = 0;

    private static final int FINEST = 2;

    final List<Axis> axes;
    // Where each axis's functions begin.
    final int[] fineAt;
    final int[] middleAt;
    final int[] smoothAt;
    /** The end of the finest local functions, whose rows were counted. */
    final int counted;
    /** The end of all local functions. */
    final int locals;

    final int size;

    private final List<Pair> pairs;
    /** For each pair, its tables at each resolution that differs from the next, the coarsest first. */
    private final List<List<Patch>> patches = new ArrayList<>();

    private int end = INTERCEPT + 1;

    /** Two inputs, by number, that have a term together. */
    record Pair(int first, int second) {}

    private record Patch(Nodes rows, Nodes columns, int at) {}

    Layout(List<Axis> axes, List<Pair> pairs) {
        this.axes = axes;
        this.pairs = pairs;
        fineAt = axes.stream().mapToInt(axis -> reserve(axis.slots())).toArray();
        pairs.forEach(pair -> patches.add(new ArrayList<>(List.of(patch(pair, FINEST)))));
        counted = end;
        middleAt = axes.stream()
                .mapToInt(axis ->
                        reserve(axis.middle() == null ? 0 : axis.middle().size()))
                .toArray();
        for (int p = 0; p < pairs.size(); p++) {
            Pair pair = pairs.get(p);
            for (int resolution = FINEST - 1; resolution >= 0; resolution--) {
                if (isCoarser(pair.first(), resolution) || isCoarser(pair.second(), resolution)) {
                    patches.get(p).add(0, patch(pair, resolution));
                }
            }
        }
        locals = end;
        end = SmoothBasis.padded(end);
        smoothAt = axes.stream()
                .mapToInt(axis -> reserve(SmoothBasis.padded(axis.smooth().terms())))
                .toArray();
        size = end;
    }

    /** How many tables the pairs have in all. Each was a block with a penalty of its own. */
    int patchCount() {
        return patches.stream().mapToInt(List::size).sum();
    }

    /** The sum of an input's functions at each of its slots. */
    double[] curve(int input, double[] coefficients) {
        Axis axis = axes.get(input);
        Nodes middle = axis.middle();
        double[] values = Arrays.copyOfRange(coefficients, fineAt[input], fineAt[input] + axis.slots());
        for (int slot = 0; slot < values.length && !axis.hasLevels(); slot++) {
            values[slot] += axis.smooth().value(coefficients, smoothAt[input], slot);
            if (middle != null) {
                values[slot] += middle.grid.value(coefficients, middleAt[input], slot);
            }
        }
        return values;
    }

    /** The sum of each pair's tables, on its finest grids. */
    List<Surface> surfaces(double[] coefficients, double[] counts) {
        List<Surface> surfaces = new ArrayList<>();
        for (int p = 0; p < pairs.size(); p++) {
            List<Patch> own = patches.get(p);
            Patch finest = own.get(own.size() - 1);
            int width = finest.columns.size();
            int to = finest.at + finest.rows.size() * width;
            double[] values = Arrays.copyOfRange(coefficients, finest.at, to);
            for (Patch patch : own.subList(0, own.size() - 1)) {
                for (int cell = 0; cell < values.length; cell++) {
                    int row = finest.rows.slot(cell / width);
                    int column = finest.columns.slot(cell % width);
                    values[cell] += patch.rows.grid.value(coefficients, patch.at, row, patch.columns.grid, column);
                }
            }
            Pair pair = pairs.get(p);
            double[] cellCounts = Arrays.copyOfRange(counts, finest.at, to);
            surfaces.add(new Surface(pair.first, pair.second, finest.rows.grid, finest.columns.grid, values, cellCounts)
                    .drawingEveryLevel());
        }
        return surfaces;
    }

    private boolean isCoarser(int input, int resolution) {
        List<Nodes> grids = axes.get(input).pairGrids();
        return !grids.get(resolution).equals(grids.get(resolution + 1));
    }

    private Patch patch(Pair pair, int resolution) {
        Nodes rows = axes.get(pair.first).pairGrids().get(resolution);
        Nodes columns = axes.get(pair.second).pairGrids().get(resolution);
        return new Patch(rows, columns, reserve(rows.size() * columns.size()));
    }

    private int reserve(int count) {
        end += count;
        return end - count;
    }
}
