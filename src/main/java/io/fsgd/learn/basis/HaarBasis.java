package io.fsgd.learn.basis;

/**
 * Haar wavelets, for curves with jumps. Term {@code 2^l + m} is {@code 2^(l/2)} on the left half of the {@code m}-th
 * of {@code 2^l} equal cells, minus that on the right half, and zero elsewhere. A cell includes its left end; the last
 * includes 1 too.
 */
public record HaarBasis() implements Basis {

    @Override
    public String name() {
        return "haar";
    }

    @Override
    public boolean suitsCycles() {
        return true;
    }

    @Override
    public void evaluate(double u, int count, double[] into, int at, int stride) {
        for (int j = 0; j < count; j++) {
            into[at + j * stride] = 0;
        }
        for (int cells = 1; cells <= count; cells *= 2) {
            int half = Math.min((int) (u * 2 * cells), 2 * cells - 1);
            int term = cells + half / 2;
            if (term <= count) {
                into[at + (term - 1) * stride] = (1 - 2 * (half & 1)) * Math.sqrt(cells);
            }
        }
    }
}
