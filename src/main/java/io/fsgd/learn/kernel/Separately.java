package io.fsgd.learn.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Calls the busiest of the {@link Loops} so that the compiler compiles each once, on its own.
 *
 * <p>Left to itself, it copies the Vector API's long chain of calls into each of the solver's many callers. That takes
 * it seconds, during which a fresh service learns slowly. It cannot see through a method handle that is not a constant.
 */
final class Separately {
    private static final MethodHandle[] HANDLES = {
        handle("sumOfProducts", double.class, double[].class, int.class, double[].class, int.class, int.class),
        handle("sumOfSquares", double.class, double[].class, double[].class, int.class),
        handle("addMultiple", void.class, double[].class, int.class, double.class, double[].class, int.class, int.class)
    };

    private Separately() {}

    static double dot(double[] a, int aAt, double[] b, int bAt, int n) {
        try {
            return (double) HANDLES[0].invokeExact(a, aAt, b, bAt, n);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static double weightedSquares(double[] a, double[] weights, int at) {
        try {
            return (double) HANDLES[1].invokeExact(a, weights, at);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void add(double[] a, int aAt, double scale, double[] b, int bAt, int n) {
        try {
            HANDLES[2].invokeExact(a, aAt, scale, b, bAt, n);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static double sumOfProducts(double[] a, int aAt, double[] b, int bAt, int n) {
        int whole = n & -Kernel.LANES;
        double sum = whole == 0 ? 0 : Kernel.LOOPS.dot(a, aAt, b, bAt, whole);
        for (int j = whole; j < n; j++) {
            sum += a[aAt + j] * b[bAt + j];
        }
        return sum;
    }

    static double sumOfSquares(double[] a, double[] weights, int at) {
        int whole = a.length & -Kernel.LANES;
        double sum = whole == 0 ? 0 : Kernel.LOOPS.energy(a, weights, at, whole);
        for (int j = whole; j < a.length; j++) {
            sum += weights[at + j] * a[j] * a[j];
        }
        return sum;
    }

    static void addMultiple(double[] a, int aAt, double scale, double[] b, int bAt, int n) {
        Kernel.LOOPS.step(a, aAt, scale, b, bAt, n);
    }

    private static MethodHandle handle(String name, Class<?> result, Class<?>... parameters) {
        try {
            return MethodHandles.lookup().findStatic(Separately.class, name, MethodType.methodType(result, parameters));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The method " + name + " is not declared as its handle says.", e);
        }
    }

    /** The loops throw nothing that is checked. */
    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }
}
