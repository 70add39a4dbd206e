package io.fsgd.learn.basis;

import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.PortableMath;

/** Term {@code j} is {@code √2 cos(πju)}. A curve may differ at its two ends. */
public record CosineBasis() implements Basis {
    private static final double ROOT_TWO = Math.sqrt(2);

    @Override
    public String name() {
        return "cosine";
    }

    @Override
    public boolean suitsCycles() {
        return false;
    }

    @Override
    public void evaluate(double u, int count, double[] into, int at, int stride) {
        double twiceCos = 2 * PortableMath.cosPi(u);
        double last = ROOT_TWO;
        double term = ROOT_TWO / 2 * twiceCos;
        for (int j = 0; j < count; j++) {
            into[at + j * stride] = term;
            double next = twiceCos * term - last;
            last = term;
            term = next;
        }
    }

    @Override
    public void evaluate(Points points, int from, int width, int count, double[] into, int at, int stride) {
        double[] cosines = points.halfCosines;
        Kernel.LOOPS.recur(cosines, cosines, from, width, ROOT_TWO, count, into, at, stride);
    }
}
