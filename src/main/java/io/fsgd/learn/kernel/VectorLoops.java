package io.fsgd.learn.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops on 256-bit vectors. What does not fill a vector is left to the plain ones. */
final class VectorLoops extends ScalarLoops {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

    @Override
    public double dot(double[] a, int aAt, double[] b, int bAt, int padded) {
        DoubleVector low = DoubleVector.zero(FOUR);
        DoubleVector high = low;
        for (int j = 0; j < padded; j += Kernel.LANES) {
            low = low.add(load(a, aAt + j).mul(load(b, bAt + j)));
            high = high.add(load(a, aAt + j + 4).mul(load(b, bAt + j + 4)));
        }
        DoubleVector sums = low.add(high);
        return (sums.lane(0) + sums.lane(1)) + (sums.lane(2) + sums.lane(3));
    }

    @Override
    public double energy(double[] basis, double[] rates, int at, int padded) {
        DoubleVector low = DoubleVector.zero(FOUR);
        DoubleVector high = low;
        for (int j = 0; j < padded; j += Kernel.LANES) {
            DoubleVector first = load(basis, j);
            DoubleVector second = load(basis, j + 4);
            low = low.add(load(rates, at + j).mul(first).mul(first));
            high = high.add(load(rates, at + j + 4).mul(second).mul(second));
        }
        DoubleVector sums = low.add(high);
        return (sums.lane(0) + sums.lane(1)) + (sums.lane(2) + sums.lane(3));
    }

    @Override
    public void step(double[] coefficients, int at, double scale, double[] direction, int from, int n) {
        int j = 0;
        for (; j < n - 3; j += 4) {
            load(coefficients, at + j).add(load(direction, from + j).mul(scale)).intoArray(coefficients, at + j);
        }
        super.step(coefficients, at + j, scale, direction, from + j, n - j);
    }

    @Override
    public void step(double[] coefficients, double scale, double[] rates, int at, double[] basis, int padded) {
        for (int j = 0; j < padded; j += 4) {
            DoubleVector move = load(rates, at + j).mul(scale).mul(load(basis, j));
            load(coefficients, at + j).add(move).intoArray(coefficients, at + j);
        }
    }

    @Override
    public void between(double[] table, int row, int padded, double fraction, double[] into, int at) {
        for (int j = 0; j < padded; j += 4) {
            DoubleVector below = load(table, row + j);
            below.add(load(table, row + padded + j).sub(below).mul(fraction)).intoArray(into, at + j);
        }
    }

    @Override
    public void shrink(
            double[] coefficients, double pull, double[] rates, double scale, double[] centre, int from, int to) {
        int j = from;
        for (; j < to - 3; j += 4) {
            DoubleVector now = load(coefficients, j);
            DoubleVector gap = load(centre, j).mul(scale).sub(now);
            now.add(load(rates, j).mul(pull).mul(gap)).intoArray(coefficients, j);
        }
        super.shrink(coefficients, pull, rates, scale, centre, j, to);
    }

    @Override
    public void recur(
            double[] factors,
            double[] seeds,
            int from,
            int width,
            double before,
            int count,
            double[] into,
            int at,
            int stride) {
        if (width < 4) {
            super.recur(factors, seeds, from, width, before, count, into, at, stride);
            return;
        }
        for (int lane = 0; lane < width; lane += 4) {
            // The last vector overlaps the one before it, and writes the same values again.
            int k = Math.min(lane, width - 4);
            DoubleVector factor = load(factors, from + k);
            DoubleVector term = load(seeds, from + k).mul(ROOT_HALF);
            DoubleVector last = DoubleVector.broadcast(FOUR, before);
            for (int j = 0; j < count; j++) {
                term.intoArray(into, at + k + j * stride);
                DoubleVector next = factor.mul(term).sub(last);
                last = term;
                term = next;
            }
        }
    }

    /** The whole block stays in registers while the rows pass by. */
    @Override
    void addBlock(double[] matrix, int at, int padded, double[] panels, int down, int across, int rows) {
        DoubleVector a0 = load(matrix, at), b0 = load(matrix, at + 4);
        DoubleVector a1 = load(matrix, at + padded), b1 = load(matrix, at + padded + 4);
        DoubleVector a2 = load(matrix, at + 2 * padded), b2 = load(matrix, at + 2 * padded + 4);
        DoubleVector a3 = load(matrix, at + 3 * padded), b3 = load(matrix, at + 3 * padded + 4);
        for (int r = 0; r < rows * Kernel.LANES; r += Kernel.LANES) {
            DoubleVector low = load(panels, across + r);
            DoubleVector high = load(panels, across + r + 4);
            DoubleVector value = DoubleVector.broadcast(FOUR, panels[down + r]);
            a0 = a0.add(low.mul(value));
            b0 = b0.add(high.mul(value));
            value = DoubleVector.broadcast(FOUR, panels[down + r + 1]);
            a1 = a1.add(low.mul(value));
            b1 = b1.add(high.mul(value));
            value = DoubleVector.broadcast(FOUR, panels[down + r + 2]);
            a2 = a2.add(low.mul(value));
            b2 = b2.add(high.mul(value));
            value = DoubleVector.broadcast(FOUR, panels[down + r + 3]);
            a3 = a3.add(low.mul(value));
            b3 = b3.add(high.mul(value));
        }
        a0.intoArray(matrix, at);
        b0.intoArray(matrix, at + 4);
        a1.intoArray(matrix, at + padded);
        b1.intoArray(matrix, at + padded + 4);
        a2.intoArray(matrix, at + 2 * padded);
        b2.intoArray(matrix, at + 2 * padded + 4);
        a3.intoArray(matrix, at + 3 * padded);
        b3.intoArray(matrix, at + 3 * padded + 4);
    }

    @Override
    public void gather(Stencil stencil, double[] tables, double[] sums, int from, int to) {
        double[] outer = stencil.outer().fractions();
        double[] inner = stencil.inner().fractions();
        int near = Stencil.TABLES * stencil.inner().stride();
        if (inner == null) {
            for (int r = from; r < to; r++) {
                add(load(tables, stencil.cell(r)), sums, Stencil.TABLES * r);
            }
        } else if (outer == null) {
            for (int r = from; r < to; r++) {
                add(between(tables, stencil.cell(r), near, inner[r]), sums, Stencil.TABLES * r);
            }
        } else {
            gather(stencil, outer, inner, tables, sums, from, to);
        }
    }

    private static void gather(
            Stencil stencil, double[] outer, double[] inner, double[] tables, double[] sums, int from, int to) {
        int far = Stencil.TABLES * stencil.outer().stride();
        int near = Stencil.TABLES * stencil.inner().stride();
        for (int r = from; r < to; r++) {
            int cell = stencil.cell(r);
            DoubleVector value = between(tables, cell, near, inner[r]);
            DoubleVector next = between(tables, cell + far, near, inner[r]);
            add(value.add(next.sub(value).mul(outer[r])), sums, Stencil.TABLES * r);
        }
    }

    @Override
    public void scatter(Stencil stencil, double[] values, double[] tables, int from, int to) {
        double[] outer = stencil.outer().fractions();
        double[] inner = stencil.inner().fractions();
        int near = Stencil.TABLES * stencil.inner().stride();
        if (inner == null) {
            for (int r = from; r < to; r++) {
                add(load(values, Stencil.TABLES * r), tables, stencil.cell(r));
            }
        } else if (outer == null) {
            for (int r = from; r < to; r++) {
                share(load(values, Stencil.TABLES * r), tables, stencil.cell(r), near, inner[r]);
            }
        } else {
            scatter(stencil, outer, inner, values, tables, from, to);
        }
    }

    private static void scatter(
            Stencil stencil, double[] outer, double[] inner, double[] values, double[] tables, int from, int to) {
        int far = Stencil.TABLES * stencil.outer().stride();
        int near = Stencil.TABLES * stencil.inner().stride();
        for (int r = from; r < to; r++) {
            int cell = stencil.cell(r);
            DoubleVector value = load(values, Stencil.TABLES * r);
            DoubleVector next = value.mul(outer[r]);
            share(next, tables, cell + far, near, inner[r]);
            share(value.sub(next), tables, cell, near, inner[r]);
        }
    }

    private static DoubleVector between(double[] tables, int cell, int step, double fraction) {
        DoubleVector value = load(tables, cell);
        return value.add(load(tables, cell + step).sub(value).mul(fraction));
    }

    private static void share(DoubleVector value, double[] tables, int cell, int step, double fraction) {
        DoubleVector next = value.mul(fraction);
        add(next, tables, cell + step);
        add(value.sub(next), tables, cell);
    }

    private static void add(DoubleVector value, double[] array, int at) {
        load(array, at).add(value).intoArray(array, at);
    }

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(FOUR, array, at);
    }
}
