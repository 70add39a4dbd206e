package io.fsgd.learn.kernel;

/**
 * The two halves of a gradient step on a basis expansion: evaluate it at a row, and move its coefficients.
 *
 * <p>Sums run in {@value #LANES} interleaved partial sums that are added in a fixed order, so the result has the same
 * bits whether or not the processor's vector unit is used. Lengths are multiples of {@value #LANES}; callers pad with
 * zeros.
 */
public final class Kernel {
    public static final int LANES = 8;

    private Kernel() {}

    /** The least multiple of {@link #LANES} that holds {@code n} values. */
    public static int padded(int n) {
        return (n + LANES - 1) & -LANES;
    }

    /** The sum of {@code a[aAt + j] * b[bAt + j]} for {@code j < n}. */
    public static double dot(double[] a, int aAt, double[] b, int bAt, int n) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int j = 0; j < n; j += LANES) {
            s0 += a[aAt + j] * b[bAt + j];
            s1 += a[aAt + j + 1] * b[bAt + j + 1];
            s2 += a[aAt + j + 2] * b[bAt + j + 2];
            s3 += a[aAt + j + 3] * b[bAt + j + 3];
            s4 += a[aAt + j + 4] * b[bAt + j + 4];
            s5 += a[aAt + j + 5] * b[bAt + j + 5];
            s6 += a[aAt + j + 6] * b[bAt + j + 6];
            s7 += a[aAt + j + 7] * b[bAt + j + 7];
        }
        return ((s0 + s1) + (s2 + s3)) + ((s4 + s5) + (s6 + s7));
    }

    /** Adds {@code scale * direction[from + j]} to {@code coefficients[at + j]} for {@code j < n}. */
    public static void step(double[] coefficients, int at, double scale, double[] direction, int from, int n) {
        for (int j = 0; j < n; j++) {
            coefficients[at + j] += scale * direction[from + j];
        }
    }

    /** Moves {@code mean[j]} the fraction {@code weight} of the way to {@code latest[j]} for {@code j < n}. */
    public static void average(double[] mean, double[] latest, double weight, int n) {
        for (int j = 0; j < n; j++) {
            mean[j] += weight * (latest[j] - mean[j]);
        }
    }
}
