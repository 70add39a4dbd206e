package io.fsgd.learn.basis;

import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.PortableMath;

/** Term {@code 2k - 1} is {@code √2 sin(2πku)} and term {@code 2k} is {@code √2 cos(2πku)}. Both ends meet. */
public record TrigonometricBasis() implements Basis {
    private static final double ROOT_TWO = Math.sqrt(2);

    @Override
    public String name() {
        return "trigonometric";
    }

    @Override
    public boolean suitsCycles() {
        return true;
    }

    @Override
    public void evaluate(double u, int count, double[] into, int at, int stride) {
        // The half angle needs no range reduction, and so no branch that random values would mispredict.
        double halfCos = PortableMath.sinPi(0.5 - u);
        double halfSin = PortableMath.cosPi(0.5 - u);
        double twiceCos = 2 - 4 * halfSin * halfSin;
        double sin = 2 * ROOT_TWO * halfSin * halfCos;
        double cos = ROOT_TWO / 2 * twiceCos;
        double lastSin = 0;
        double lastCos = ROOT_TWO;
        for (int pairs = count >> 1; pairs > 0; pairs--) {
            into[at] = sin;
            into[at + stride] = cos;
            at += 2 * stride;
            double nextSin = twiceCos * sin - lastSin;
            double nextCos = twiceCos * cos - lastCos;
            lastSin = sin;
            lastCos = cos;
            sin = nextSin;
            cos = nextCos;
        }
        if ((count & 1) == 1) {
            into[at] = sin;
        }
    }

    @Override
    public void evaluate(Points points, int from, int width, int count, double[] into, int at, int stride) {
        double[] cosines = points.cosines;
        Kernel.LOOPS.recur(cosines, points.sines, from, width, 0, (count + 1) / 2, into, at, 2 * stride);
        Kernel.LOOPS.recur(cosines, cosines, from, width, ROOT_TWO, count / 2, into, at + stride, 2 * stride);
    }
}
