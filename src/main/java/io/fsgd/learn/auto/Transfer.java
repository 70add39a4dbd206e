package io.fsgd.learn.auto;

import java.util.Arrays;
import java.util.List;

/**
 * Carries a model from one {@link Layout} to another, in which axes may have new knots or more levels, and pairs may
 * have come or gone.
 *
 * <p>Where knots have moved, the function is kept: each resolution takes what it can of its old self, and hands the
 * rest to the next finer one.
 */
final class Transfer {
    private final Layout from;
    private final Layout to;

    Transfer(Layout from, Layout to) {
        this.from = from;
        this.to = to;
    }

    /** A fit with no rates yet, and with no counts or information for the terms that are not {@link #kept}. */
    Fit carry(Fit old) {
        Fit fit = new Fit(to);
        carry(old.iterate, fit.iterate);
        carry(old.average, fit.average);
        carry(old.anchor, fit.anchor);
        copyCounts(old, fit);
        fit.sinceTick = old.sinceTick;
        int roles = Block.Role.values().length;
        double[] variances = new double[(from.axes.length + from.pairs.size()) * roles];
        for (int b = 0; b < from.blocks.size(); b++) {
            Block block = from.blocks.get(b);
            variances[block.term() * roles + block.role().number()] = old.variances[b];
        }
        for (int b = 0; b < to.blocks.size(); b++) {
            Block block = to.blocks.get(b);
            int term = formerTerm(block.term());
            fit.variances[b] =
                    term < 0 ? 0 : variances[term * roles + block.role().number()];
        }
        return fit;
    }

    /** Copies the counts and the information of the terms that are kept. */
    void copyCounts(Fit old, Fit fit) {
        copy(old.information, fit.information);
        copy(old.counts, fit.counts);
    }

    double[] carried(double[] coefficients) {
        double[] into = new double[to.size];
        carry(coefficients, into);
        return into;
    }

    /** Writes coefficients for the new layout into an array of zeros. */
    private void carry(double[] old, double[] into) {
        copy(old, into);
        for (int a = 0; a < to.axes.length; a++) {
            if (!kept(a)) {
                projectCurve(a, old, into);
            }
        }
        for (int p = 0; p < to.pairs.size(); p++) {
            int term = formerTerm(to.axes.length + p);
            if (term >= 0 && !kept(to.axes.length + p)) {
                projectPair(from.patches.get(term - to.axes.length), to.patches.get(p), old, into);
            }
        }
    }

    /** Whether a term of the new layout was there before, on the same knots. */
    private boolean kept(int term) {
        if (term < to.axes.length) {
            return to.axes[term].continues(from.axes[term]);
        }
        Pair pair = to.pairs.get(term - to.axes.length);
        return formerTerm(term) >= 0 && kept(pair.first()) && kept(pair.second());
    }

    private int formerTerm(int term) {
        if (term < to.axes.length) {
            return term;
        }
        int pair = from.pairs.indexOf(to.pairs.get(term - to.axes.length));
        return pair < 0 ? -1 : to.axes.length + pair;
    }

    /** Copies the entries of the kept terms, as far as the arrays reach. */
    private void copy(double[] old, double[] into) {
        into[Layout.INTERCEPT] = old[Layout.INTERCEPT];
        for (int a = 0; a < to.axes.length; a++) {
            if (kept(a)) {
                Axis axis = from.axes[a];
                copy(old, from.fineAt[a], into, to.fineAt[a], axis.slots());
                copy(old, from.middleAt[a], into, to.middleAt[a], from.hasMiddle(a) ? axis.middle.size() : 0);
                copy(old, from.smoothAt[a], into, to.smoothAt[a], axis.smooth.width);
            }
        }
        for (int p = 0; p < to.pairs.size(); p++) {
            if (kept(to.axes.length + p)) {
                List<Patch> before = from.patches.get(from.pairs.indexOf(to.pairs.get(p)));
                for (int level = 0; level < before.size(); level++) {
                    Patch was = before.get(level);
                    Patch now = to.patches.get(p).get(level);
                    int columns = was.columns().size();
                    for (int row = 0; row < was.rows().size(); row++) {
                        copy(
                                old,
                                was.at() + row * columns,
                                into,
                                now.at() + row * now.columns().size(),
                                columns);
                    }
                }
            }
        }
    }

    private static void copy(double[] old, int from, double[] into, int to, int count) {
        if (from < old.length && count > 0) {
            System.arraycopy(old, from, into, to, count);
        }
    }

    private void projectCurve(int a, double[] old, double[] into) {
        Axis was = from.axes[a];
        Axis now = to.axes[a];
        double[] places = formerPlaces(a, now.fine);
        double[] smooth = new double[was.slots()];
        Arrays.setAll(smooth, slot -> was.smooth.value(old, from.smoothAt[a], slot));
        double[] left = new double[now.slots()];
        for (int slot = 1; slot < left.length; slot++) {
            left[slot] = places[slot] > 0 ? was.fine.value(smooth, 0, places[slot]) : 0;
        }
        if (!now.detailed) {
            addLocal(a, old, places, left, true);
            addLocal(a, old, places, left, false);
        }
        double mean = 0;
        for (int slot = 1; slot < left.length; slot++) {
            double weighted = now.warp.mass()[slot] * left[slot];
            mean += weighted;
            for (int j = 0; j < now.smooth.terms; j++) {
                into[to.smoothAt[a] + j] += weighted * now.smooth.table[slot * now.smooth.width + j];
            }
        }
        into[Layout.INTERCEPT] += mean;
        into[to.fineAt[a]] = old[from.fineAt[a]] - mean;
        if (!now.detailed) {
            return;
        }
        for (int slot = 1; slot < left.length; slot++) {
            left[slot] -= mean + now.smooth.value(into, to.smoothAt[a], slot);
        }
        addLocal(a, old, places, left, true);
        if (to.hasMiddle(a)) {
            if (!from.hasMiddle(a)) {
                addLocal(a, old, places, left, false);
            }
            for (int node = 1; node < now.middle.size(); node++) {
                into[to.middleAt[a] + node] = left[now.middle.slots[node]];
            }
            for (int slot = 1; slot < left.length; slot++) {
                left[slot] -= now.middle.value(into, to.middleAt[a], slot);
            }
        }
        if (from.hasMiddle(a) || !to.hasMiddle(a)) {
            addLocal(a, old, places, left, false);
        }
        System.arraycopy(left, 1, into, to.fineAt[a] + 1, left.length - 1);
    }

    /** Adds the old middle or fine part of a curve, read at the new knots. */
    private void addLocal(int a, double[] old, double[] places, double[] sums, boolean middle) {
        if (middle && !from.hasMiddle(a)) {
            return;
        }
        Grid grid = middle ? from.axes[a].middle : from.axes[a].fine;
        for (int slot = 1; slot < sums.length; slot++) {
            sums[slot] += grid.value(old, middle ? from.middleAt[a] : from.fineAt[a], places[slot]);
        }
    }

    private void projectPair(List<Patch> before, List<Patch> after, double[] old, double[] into) {
        for (int level = 0; level < after.size(); level++) {
            Patch patch = after.get(level);
            List<Patch> sources =
                    before.subList(0, level == after.size() - 1 ? before.size() : Math.min(level + 1, before.size()));
            double[] rows = formerPlaces(patch.pair().first(), patch.rows());
            double[] columns = formerPlaces(patch.pair().second(), patch.columns());
            for (int i = 0; i < rows.length; i++) {
                for (int j = 0; j < columns.length; j++) {
                    double value = 0;
                    for (Patch source : sources) {
                        value += source.value(old, rows[i], columns[j]);
                    }
                    for (Patch coarser : after.subList(0, level)) {
                        value -= coarser.value(into, patch.rows().slots[i], patch.columns().slots[j]);
                    }
                    into[patch.at() + i * columns.length + j] = value;
                }
            }
        }
    }

    /** Where each node of a new grid lay on the old axis. */
    private double[] formerPlaces(int a, Grid grid) {
        Axis was = from.axes[a];
        double[] places = new double[grid.size()];
        for (int node = 1; node < places.length; node++) {
            int slot = grid.slots[node];
            if (was.hasLevels) {
                places[node] = slot < was.slots() ? slot : Axis.OTHER;
            } else {
                places[node] = was.knots.place(to.axes[a].knots.at(slot));
            }
        }
        return places;
    }
}
