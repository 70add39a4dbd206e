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

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(FOUR, array, at);
    }
}
