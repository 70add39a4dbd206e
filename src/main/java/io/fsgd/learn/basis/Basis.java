package io.fsgd.learn.basis;

/**
 * Functions on [0, 1], numbered from 1, that are orthonormal and integrate to zero. At any point the squares of the
 * first {@code J} sum to at most {@code 2J}. Implementations are immutable, and give the same bits on every platform.
 */
public interface Basis {

    /** The name in definitions. */
    String name();

    /** Whether the basis treats the two ends of the interval as it treats any other two neighbouring points. */
    boolean suitsCycles();

    /** Writes term {@code j} at {@code u} to {@code into[at + (j - 1) * stride]}, for {@code j} from 1 to count. */
    void evaluate(double u, int count, double[] into, int at, int stride);

    /** The same for {@code width} points from {@code from} on, whose terms lie side by side from {@code at} on. */
    default void evaluate(Points points, int from, int width, int count, double[] into, int at, int stride) {
        for (int k = 0; k < width; k++) {
            evaluate(points.positions[from + k], count, into, at + k, stride);
        }
    }
}
