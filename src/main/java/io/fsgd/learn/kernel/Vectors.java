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

    public static double sum(double[] a, int at, int n) {
        double even = 0;
        double odd = 0;
        for (int j = 0; j + 1 < n; j += 2) {
            even += a[at + j];
            odd += a[at + j + 1];
        }
        return even + odd + (n % 2 == 1 ? a[at + n - 1] : 0);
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

    /** Whether no entry is NaN or larger in size than a limit. */
    public static boolean within(double[] a, double limit) {
        boolean all = true;
        for (double value : a) {
            all &= Math.abs(value) <= limit;
        }
        return all;
    }
}
