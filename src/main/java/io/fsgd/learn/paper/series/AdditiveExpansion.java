package io.fsgd.learn.paper.series;

import io.fsgd.learn.basis.Points;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.paper.input.Axis;
import io.fsgd.learn.schedule.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One curve per axis. The first terms of all axes come first, then the second terms, so growth only appends. */
public final class AdditiveExpansion implements Expansion {
    private final Axis[] axes;
    private final int[] sizes;
    /** How many axes, from each one on, have its basis and its size, and so are evaluated together. */
    private final int[] alike;

    private final int length;
    private final double energyBound;

    public AdditiveExpansion(Axis[] axes, int[] sizes) {
        this.axes = axes;
        this.sizes = sizes;
        this.length = Kernel.padded(1 + axes.length * Arrays.stream(sizes).max().orElse(0));
        this.energyBound = 2 + 2.0 * Arrays.stream(sizes).sum();
        this.alike = new int[axes.length];
        for (int k = axes.length - 1, next = k + 1; k >= 0; next = k--) {
            boolean same = next < axes.length
                    && sizes[next] == sizes[k]
                    && axes[next].basis().equals(axes[k].basis());
            alike[k] = same ? alike[next] + 1 : 1;
        }
    }

    @Override
    public int[] sizes() {
        return sizes;
    }

    @Override
    public Expansion grownTo(int[] wanted) {
        int[] larger = new int[sizes.length];
        Arrays.setAll(larger, k -> Math.max(sizes[k], wanted[k]));
        return Arrays.equals(larger, sizes) ? this : new AdditiveExpansion(axes, larger);
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public double[] newRow() {
        double[] row = new double[length];
        row[0] = 1;
        return row;
    }

    @Override
    public void evaluate(Points points, int first, double[] row) {
        for (int k = 0; k < axes.length; k += alike[k]) {
            axes[k].basis().evaluate(points, first + k, alike[k], sizes[k], row, 1 + k, axes.length);
        }
        for (int k = 0; k < axes.length; k++) {
            if (Double.isNaN(points.positions[first + k])) {
                axes[k].evaluate(Double.NaN, sizes[k], row, 1 + k, axes.length);
            }
        }
    }

    @Override
    public double energyBound() {
        return energyBound;
    }

    @Override
    public double[] rates(Schedule schedule, int[] active) {
        double[] rates = new double[length];
        rates[0] = 1;
        for (int k = 0; k < axes.length; k++) {
            for (int j = 1; j <= active[k]; j++) {
                rates[slot(k, j)] = schedule.rate(j);
            }
        }
        return rates;
    }

    @Override
    public List<Group> groups() {
        List<Group> groups = new ArrayList<>();
        for (int k = 0; k < axes.length; k++) {
            int axis = k;
            int[] terms = IntStream.rangeClosed(1, sizes[k]).toArray();
            groups.add(new Group(
                    new int[] {k}, Arrays.stream(terms).map(j -> slot(axis, j)).toArray(), terms));
        }
        return groups;
    }

    private int slot(int axis, int term) {
        return 1 + (term - 1) * axes.length + axis;
    }
}
