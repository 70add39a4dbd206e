package io.fsgd.learn.auto;

import io.fsgd.learn.auto.Block.Role;
import io.fsgd.learn.kernel.Kernel;
import java.util.ArrayList;
import java.util.List;

/**
 * Where each basis function of a model has its coefficient, in one flat array. Immutable.
 *
 * <p>The array holds the intercept, each term's finest local functions, the coarser local ones, and the smooth ones.
 */
final class Layout {
    static final int INTERCEPT = 0;

    /** The smooth functions fall into bands of rising frequency, which end here. */
    private static final int[] BAND_ENDS = {1, 3, 6, 10, SmoothBasis.MAX_TERMS};

    private static final List<Role> BANDS = List.of(Role.BAND_1, Role.BAND_2, Role.BAND_3, Role.BAND_4, Role.BAND_5);
    private static final List<Role> PATCHES = List.of(Role.COARSE_PAIR, Role.MIDDLE_PAIR, Role.FINE_PAIR);

    final Axis[] axes;
    final List<Pair> pairs;
    /** For each pair, its patches, the coarsest first. */
    final List<List<Patch>> patches = new ArrayList<>();

    final List<Block> blocks = new ArrayList<>();
    /** For each input with levels, the number of their block. */
    final int[] levelBlocks;

    // Where each axis's functions begin.
    final int[] fineAt;
    final int[] middleAt;
    final int[] smoothAt;

    /** The end of the finest local functions. */
    final int counted;
    /** The end of all local functions. */
    final int locals;

    final int size;

    private final Patch[] finestFirst;
    private int end = 1;

    Layout(Axis[] axes, List<Pair> pairs) {
        this.axes = axes.clone();
        this.pairs = List.copyOf(pairs);
        fineAt = new int[axes.length];
        middleAt = new int[axes.length];
        smoothAt = new int[axes.length];
        levelBlocks = new int[axes.length];
        for (int a = 0; a < axes.length; a++) {
            fineAt[a] = reserve(axes[a].slots());
        }
        List<Patch> ordered = new ArrayList<>();
        for (Pair pair : pairs) {
            ordered.add(patch(pair, PATCHES.size() - 1));
        }
        counted = end;
        for (int a = 0; a < axes.length; a++) {
            middleAt[a] = reserve(hasMiddle(a) ? axes[a].middle.size() : 0);
        }
        for (int p = 0; p < pairs.size(); p++) {
            List<Patch> own = new ArrayList<>(List.of(ordered.get(p)));
            for (int level = PATCHES.size() - 2; level >= 0; level--) {
                if (differs(pairs.get(p), level, level + 1)) {
                    own.add(0, patch(pairs.get(p), level));
                    ordered.add(own.get(0));
                }
            }
            patches.add(List.copyOf(own));
        }
        finestFirst = ordered.toArray(Patch[]::new);
        locals = end;
        end = Kernel.padded(end);
        for (int a = 0; a < axes.length; a++) {
            smoothAt[a] = reserve(axes[a].smooth.width);
        }
        size = end;
        addBlocks();
    }

    boolean hasMiddle(int axis) {
        return axes[axis].middle != axes[axis].fine;
    }

    BasisRow newRow() {
        int finest = 1;
        int coarser = 0;
        for (int a = 0; a < axes.length; a++) {
            finest += span(a);
            coarser += hasMiddle(a) ? 2 : 0;
        }
        for (int p = 0; p < finestFirst.length; p++) {
            int entries = span(finestFirst[p].pair().first())
                    * span(finestFirst[p].pair().second());
            finest += p < pairs.size() ? entries : 0;
            coarser += p < pairs.size() ? 0 : entries;
        }
        return new BasisRow(Kernel.padded(locals), size - Kernel.padded(locals), finest, finest + coarser);
    }

    /** Finds the place of each input's value. */
    void locate(double[] values, int from, double[] places, int to) {
        for (int a = 0; a < axes.length; a++) {
            places[to + a] = axes[a].place(values[from + a]);
        }
    }

    /** Evaluates the basis at the places that begin at {@code at}. */
    void expand(double[] places, int at, BasisRow row) {
        int[] indexes = row.indexes;
        double[] values = row.values;
        int finest = 1;
        int coarser = row.counted;
        for (int a = 0; a < axes.length; a++) {
            Axis axis = axes[a];
            double place = places[at + a];
            int slot = (int) place;
            double fraction = place - slot;
            indexes[finest] = fineAt[a] + slot;
            values[finest++] = 1 - fraction;
            if (axis.hasLevels) {
                continue;
            }
            indexes[finest] = fineAt[a] + axis.fine.high[slot];
            values[finest++] = fraction;
            Grid middle = axis.middle;
            if (middle != axis.fine) {
                double along = middle.fraction(place);
                indexes[coarser] = middleAt[a] + middle.low[slot];
                values[coarser++] = 1 - along;
                indexes[coarser] = middleAt[a] + middle.high[slot];
                values[coarser++] = along;
            }
            int width = axis.smooth.width;
            Kernel.LOOPS.between(
                    axis.smooth.table, slot * width, width, fraction, row.smooth, smoothAt[a] - row.smoothAt);
        }
        for (int p = 0; p < pairs.size(); p++) {
            finest = expand(finestFirst[p], places, at, row, finest);
        }
        for (int p = pairs.size(); p < finestFirst.length; p++) {
            coarser = expand(finestFirst[p], places, at, row, coarser);
        }
    }

    private int expand(Patch patch, double[] places, int at, BasisRow row, int from) {
        double rowPlace = places[at + patch.pair().first()];
        double columnPlace = places[at + patch.pair().second()];
        double down = patch.rows().fraction(rowPlace);
        double across = patch.columns().fraction(columnPlace);
        int left = patch.columns().low[(int) columnPlace];
        int right = patch.columns().high[(int) columnPlace];
        boolean twoColumns = span(patch.pair().second()) == 2;
        int entry = from;
        for (int side = 0; side < span(patch.pair().first()); side++) {
            int node = (side == 0 ? patch.rows().low : patch.rows().high)[(int) rowPlace];
            int start = patch.at() + node * patch.columns().size();
            double share = side == 0 ? 1 - down : down;
            row.indexes[entry] = start + left;
            row.values[entry++] = share * (1 - across);
            if (twoColumns) {
                row.indexes[entry] = start + right;
                row.values[entry++] = share * across;
            }
        }
        return entry;
    }

    /** How many of an axis's nodes one value touches. */
    private int span(int axis) {
        return axes[axis].hasLevels ? 1 : 2;
    }

    private int reserve(int count) {
        end += count;
        return end - count;
    }

    private Patch patch(Pair pair, int level) {
        Grid rows = axes[pair.first()].pairGrids.get(level);
        Grid columns = axes[pair.second()].pairGrids.get(level);
        int coarsestAlike = level;
        while (coarsestAlike > 0 && !differs(pair, coarsestAlike - 1, level)) {
            coarsestAlike--;
        }
        return new Patch(pair, PATCHES.get(coarsestAlike), rows, columns, reserve(rows.size() * columns.size()));
    }

    private boolean differs(Pair pair, int level, int other) {
        List<Grid> rows = axes[pair.first()].pairGrids;
        List<Grid> columns = axes[pair.second()].pairGrids;
        return !rows.get(level).equals(rows.get(other)) || !columns.get(level).equals(columns.get(other));
    }

    private void addBlocks() {
        for (int a = 0; a < axes.length; a++) {
            Axis axis = axes[a];
            if (axis.hasLevels) {
                levelBlocks[a] = add(a, Role.LEVELS, fineAt[a], axis.slots(), Block.ROOT);
                continue;
            }
            add(a, Role.MISSING, fineAt[a], 1, Block.ROOT);
            int parent = Block.ROOT;
            for (int band = 0, from = 0; from < axis.smooth.terms; band++) {
                // On a circle a sine and its cosine stay together, so that no phase is favoured.
                int to = Math.min(
                        BAND_ENDS[band] + (axis.knots.period > 0 ? BAND_ENDS[band] % 2 : 0), axis.smooth.terms);
                parent = add(a, BANDS.get(band), smoothAt[a] + from, to - from, parent);
                from = to;
            }
            if (hasMiddle(a)) {
                parent = add(a, Role.MIDDLE, middleAt[a] + 1, axis.middle.size() - 1, parent);
            }
            if (axis.detailed) {
                add(a, hasMiddle(a) ? Role.FINE : Role.MIDDLE, fineAt[a] + 1, axis.slots() - 1, parent);
            }
        }
        for (int p = 0; p < pairs.size(); p++) {
            int parent = Block.ROOT;
            for (Patch patch : patches.get(p)) {
                parent = add(axes.length + p, patch.role(), patch.at(), patch.size(), parent);
            }
        }
    }

    private int add(int term, Role role, int at, int count, int parent) {
        blocks.add(new Block(term, role, at, count, parent));
        return blocks.size() - 1;
    }
}
