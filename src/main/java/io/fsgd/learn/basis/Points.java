package io.fsgd.learn.basis;

import io.fsgd.learn.kernel.PortableMath;

/**
 * Many points of [0, 1], with the sines and cosines from which the bases' recurrences start. Not thread-safe.
 *
 * <p>Those cost as much as a dozen terms and depend on nothing that is learned, so they are worked out ahead, in loops
 * that the compiler vectorises.
 */
public final class Points {
    /** The points {@code u}, which the caller writes. */
    public final double[] positions;

    // 2 cos(πu), 2 cos(2πu) and 2 sin(2πu).
    final double[] halfCosines;
    final double[] cosines;
    final double[] sines;

    public Points(int capacity) {
        positions = new double[capacity];
        halfCosines = new double[capacity];
        cosines = new double[capacity];
        sines = new double[capacity];
    }

    /** Makes the first {@code count} positions ready to be evaluated. */
    public void prepare(int count) {
        for (int point = 0; point < count; point++) {
            halfCosines[point] = 2 * PortableMath.sinPi(0.5 - positions[point]);
        }
        for (int point = 0; point < count; point++) {
            sines[point] = 2 * PortableMath.cosPi(0.5 - positions[point]);
        }
        for (int point = 0; point < count; point++) {
            cosines[point] = 2 - sines[point] * sines[point];
            sines[point] *= halfCosines[point];
        }
    }
}
