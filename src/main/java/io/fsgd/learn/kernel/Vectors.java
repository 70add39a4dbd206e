package io.fsgd.learn.kernel;

/** Internal. Arithmetic on stretches of arrays of any length, through {@link Kernel#LOOPS} where that is faster. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        return dot(a, 0, b, 0, a.length);
    }

    public static double dot(double[] a, int aAt, double[] b, int bAt, int n) {
        int whole = n & -Kernel.LANES;
        double sum = whole == 0 ? 0 : Kernel.LOOPS.dot(a, aAt, b, bAt, whole);
        for (int j = whole; j < n; j++) {
            sum += a[aAt + j] * b[bAt + j];
        }
        return sum;
    }

    /** The sum of {@code weights[at + j] * a[j]²}. */
    public static double weightedSquares(double[] a, double[] weights, int at) {
        int whole = a.length & -Kernel.LANES;
        double sum = whole == 0 ? 0 : Kernel.LOOPS.energy(a, weights, at, whole);
        for (int j = whole; j < a.length; j++) {
            sum += weights[at + j] * a[j] * a[j];
        }
        return sum;
    }

    public static double sum(double[] a, int at, int n) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int j = at;
        for (; j + 3 < at + n; j += 4) {
            s0 += a[j];
            s1 += a[j + 1];
            s2 += a[j + 2];
            s3 += a[j + 3];
        }
        for (; j < at + n; j++) {
            s0 += a[j];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds {@code scale * b} to {@code a}. */
    public static void add(double[] a, double scale, double[] b) {
        add(a, 0, scale, b, 0, a.length);
    }

    public static void add(double[] a, int aAt, double scale, double[] b, int bAt, int n) {
        if (scale != 0) {
            Kernel.LOOPS.step(a, aAt, scale, b, bAt, n);
        }
    }

    /**
     * Adds {@code scales[k] * rows[k]} to the first {@code n} entries of {@code a}, for each {@code k} in turn from
     * {@code from} up to {@code to}. All products of matrices come down to this. Its loops use one index in every array,
     * so the compiler vectorises them, and the width of the vectors changes no bit.
     */
    public static void addRows(double[] a, int n, double[] scales, double[][] rows, int from, int to) {
        int k = from;
        for (; k + 4 <= to; k += 4) {
            double s0 = scales[k], s1 = scales[k + 1], s2 = scales[k + 2], s3 = scales[k + 3];
            double[] r0 = rows[k], r1 = rows[k + 1], r2 = rows[k + 2], r3 = rows[k + 3];
            for (int j = 0; j < n; j++) {
                a[j] = a[j] + s0 * r0[j] + s1 * r1[j] + s2 * r2[j] + s3 * r3[j];
            }
        }
        for (; k < to; k++) {
            add(a, 0, scales[k], rows[k], 0, n);
        }
    }

    /** A new array of {@code a + scale * b}. */
    public static double[] plus(double[] a, double scale, double[] b) {
        double[] sum = a.clone();
        add(sum, scale, b);
        return sum;
    }

    public static void scale(double[] a, double factor) {
        for (int j = 0; j < a.length; j++) {
            a[j] *= factor;
        }
    }

    /** A new array of {@code factor * a}. */
    public static double[] scaled(double[] a, double factor) {
        double[] scaled = a.clone();
        scale(scaled, factor);
        return scaled;
    }

    /** A new array of the products of corresponding entries. */
    public static double[] product(double[] a, int aAt, double[] b, int bAt, int n) {
        double[] products = new double[n];
        for (int j = 0; j < n; j++) {
            products[j] = a[aAt + j] * b[bAt + j];
        }
        return products;
    }

    /** A new array of the entries that have these numbers. */
    public static double[] picked(double[] a, int[] numbers) {
        double[] picked = new double[numbers.length];
        for (int j = 0; j < numbers.length; j++) {
            picked[j] = a[numbers[j]];
        }
        return picked;
    }

    /** Whether no entry is NaN or larger in size than a limit. */
    public static boolean within(double[] a, double limit) {
        boolean all = true;
        for (double value : a) {
            all &= Math.abs(value) <= limit;
        }
        return all;
    }
}
