package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.PortableMath;

/**
 * The smooth part of a curve's basis, tabulated at its knots: the value itself, then the position, its square and
 * ever faster cosines of it; on a circle, sines and cosines. Immutable.
 *
 * <p>The functions are centred and orthonormal over the sample, not just over a uniform density.
 */
final class SmoothBasis {
    static final int MAX_TERMS = 16;

    private static final int CANDIDATES = 40;
    /** A function of which less than this share of the variance is new adds only noise. */
    private static final double MIN_NOVELTY = 0.003;

    final int terms;
    /** The length of a row of the table: the terms, and zeros up to a multiple of the kernel's lanes. */
    final int width;
    /** One row per slot. Those of a missing value are zero. */
    final double[] table;

    SmoothBasis(Warp warp, int maxTerms) {
        int count = warp.knots().count;
        double[][] functions = new double[Math.max(0, Math.min(maxTerms, count - 1))][];
        int found = 0;
        for (int candidate = 0; candidate < CANDIDATES && found < functions.length; candidate++) {
            double[] function = candidate(warp, candidate);
            if (orthonormalise(function, functions, found, warp.mass())) {
                functions[found++] = function;
            }
        }
        terms = found;
        width = Kernel.padded(found);
        table = new double[(count + 2) * width];
        for (int slot = 1; slot <= count + 1 && count > 0; slot++) {
            int source = slot <= count ? slot : warp.knots().next(count);
            for (int j = 0; j < found; j++) {
                table[slot * width + j] = functions[j][source];
            }
        }
    }

    /** The value at a knot of the function whose coefficients begin at {@code at}. */
    double value(double[] coefficients, int at, int slot) {
        return Kernel.LOOPS.dot(table, slot * width, coefficients, at, width);
    }

    private static double[] candidate(Warp warp, int number) {
        Knots knots = warp.knots();
        double[] function = new double[knots.count + 1];
        for (int slot = 1; slot <= knots.count; slot++) {
            double u = warp.positions()[slot];
            if (knots.period > 0) {
                int turns = number / 2 + 1;
                function[slot] = cosPi(2 * turns * u - number % 2 * 0.5);
            } else if (number == 0) {
                function[slot] = (knots.at(slot) - knots.at(1)) / (knots.at(knots.count) - knots.at(1));
            } else {
                function[slot] = number == 1 ? u : number == 2 ? (u - 0.5) * (u - 0.5) : cosPi((number - 2) * u);
            }
        }
        return function;
    }

    private static double cosPi(double x) {
        return PortableMath.cosPi(x - 2 * Math.rint(x / 2));
    }

    /** Gram-Schmidt against the constant and the functions found; false if too little is left. */
    private static boolean orthonormalise(double[] function, double[][] found, int count, double[] mass) {
        double mean = 0;
        for (int slot = 1; slot < function.length; slot++) {
            mean += mass[slot] * function[slot];
        }
        for (int slot = 1; slot < function.length; slot++) {
            function[slot] -= mean;
        }
        double before = product(function, function, mass);
        for (int j = 0; j < count; j++) {
            Kernel.LOOPS.step(function, 0, -product(function, found[j], mass), found[j], 0, function.length);
        }
        double after = product(function, function, mass);
        if (!(after > MIN_NOVELTY * before && after > 1e-12)) {
            return false;
        }
        double scale = 1 / Math.sqrt(after);
        for (int slot = 1; slot < function.length; slot++) {
            function[slot] *= scale;
        }
        return true;
    }

    private static double product(double[] a, double[] b, double[] mass) {
        double sum = 0;
        for (int slot = 1; slot < a.length; slot++) {
            sum += mass[slot] * a[slot] * b[slot];
        }
        return sum;
    }
}
