package io.fsgd.learn.format1;

import io.fsgd.learn.fitted.Knots;
import java.util.ArrayList;
import java.util.List;

/**
 * The smooth functions of one curve, tabulated at its knots: the value itself, then its position, the square of that,
 * and ever faster cosines; on a circle, sines and cosines. They are centred and orthonormal over the sample.
 */
final class SmoothBasis {
    static final int MAX_TERMS = 16;

    private static final int CANDIDATES = 40;
    /** A function was left out if less than this share of its variance was new. */
    private static final double MIN_NOVELTY = 0.003;
    /** Runs of coefficients were padded to a multiple of this, and summed in as many interleaved parts. */
    private static final int LANES = 8;

    private final List<double[]> functions = new ArrayList<>();

    /** The positions, and the share of the sample at each knot, go by slot. */
    SmoothBasis(Knots knots, double[] positions, double[] mass, int maxTerms) {
        int wanted = Math.min(maxTerms, knots.count() - 1);
        for (int number = 0; number < CANDIDATES && functions.size() < wanted; number++) {
            double[] function = candidate(knots, positions, number);
            if (orthonormalise(function, mass)) {
                functions.add(function);
            }
        }
    }

    static int padded(int count) {
        return (count + LANES - 1) / LANES * LANES;
    }

    int terms() {
        return functions.size();
    }

    /** One function at a knot. All are 0 for a missing value. */
    double at(int term, int slot) {
        return functions.get(term)[slot];
    }

    /** The value at a knot of the function whose coefficients begin at {@code start}. */
    double value(double[] coefficients, int start, int slot) {
        double[] sums = new double[LANES];
        for (int term = 0; term < terms(); term++) {
            sums[term % LANES] += at(term, slot) * coefficients[start + term];
        }
        return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
    }

    private static double[] candidate(Knots knots, double[] positions, int number) {
        double[] function = new double[knots.count() + 1];
        for (int slot = 1; slot <= knots.count(); slot++) {
            double u = positions[slot];
            if (knots.period() > 0) {
                int turns = number / 2 + 1;
                function[slot] = cosPi(2 * turns * u - number % 2 * 0.5);
            } else if (number == 0) {
                function[slot] = (knots.at(slot) - knots.at(1)) / (knots.at(knots.count()) - knots.at(1));
            } else {
                function[slot] = number == 1 ? u : number == 2 ? (u - 0.5) * (u - 0.5) : cosPi((number - 2) * u);
            }
        }
        return function;
    }

    /** Gram-Schmidt against the constant and the functions so far; false if too little is left. */
    private boolean orthonormalise(double[] function, double[] mass) {
        double mean = 0;
        for (int slot = 1; slot < function.length; slot++) {
            mean += mass[slot] * function[slot];
        }
        for (int slot = 1; slot < function.length; slot++) {
            function[slot] -= mean;
        }
        double before = product(function, function, mass);
        for (double[] earlier : functions) {
            double factor = -product(function, earlier, mass);
            for (int slot = 1; slot < function.length; slot++) {
                function[slot] += factor * earlier[slot];
            }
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

    /** {@code cos(πx)}, by the Taylor series of the sine, which gives the same bits on every machine. */
    private static double cosPi(double x) {
        double t = Math.PI * (0.5 - Math.abs(x - 2 * Math.rint(x / 2)));
        double z = t * t;
        double z2 = z * z;
        double z4 = z2 * z2;
        double low = (-1.0 / 6 + z * (1.0 / 120)) + z2 * (-1.0 / 5040 + z * (1.0 / 362880));
        double middle = (-1.0 / 39916800 + z * (1.0 / 6227020800L))
                + z2 * (-1.0 / 1307674368000L + z * (1.0 / 355687428096000L));
        double high = -1.0 / 121645100408832000.0;
        return t + t * z * (low + z4 * (middle + z4 * high));
    }
}
