package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import java.util.Arrays;

/** A ridge regression on a few outputs, in which old rows fade and no weight is far from the range of 0 to 1. */
final class Blend {
    private static final int SWEEPS = 20;
    private static final double LEAST = -0.5;
    private static final double MOST = 1.5;

    final double[] weights;

    private final int size;
    private final double[] squares;
    private final double[] products;

    Blend(int size) {
        this.size = size;
        weights = new double[size];
        squares = new double[size * size];
        products = new double[size];
    }

    void reset() {
        Arrays.fill(weights, 0);
        Arrays.fill(squares, 0);
        Arrays.fill(products, 0);
    }

    double of(double[] outputs) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += weights[i] * outputs[i];
        }
        return sum;
    }

    /** Adds a row whose loss has this slope and curvature where all weights are zero. */
    void add(double[] outputs, double slope, double curvature) {
        for (int i = 0; i < size; i++) {
            products[i] += slope * outputs[i];
            for (int j = 0; j < size; j++) {
                squares[i * size + j] += curvature * outputs[i] * outputs[j];
            }
        }
    }

    /** Refits the weights by coordinate descent from where they are, then keeps a share of the rows so far. */
    void solve(double penalty, double kept) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int i = 0; i < size; i++) {
                double left = products[i];
                for (int j = 0; j < size; j++) {
                    left -= j == i ? 0 : squares[i * size + j] * weights[j];
                }
                double known = squares[i * size + i] + penalty;
                weights[i] = known > 0 ? Math.max(LEAST, Math.min(left / known, MOST)) : 0;
            }
        }
        Model.scale(squares, kept);
        Model.scale(products, kept);
    }

    boolean bounded() {
        return Fit.bounded(squares) && Fit.bounded(products) && Fit.bounded(weights);
    }

    void restore(State state) {
        System.arraycopy(state.numbers("blend", size, LEAST, MOST), 0, weights, 0, size);
        System.arraycopy(state.numbers("products", size, -Fit.LIMIT, Fit.LIMIT), 0, products, 0, size);
        System.arraycopy(state.numbers("squares", size * size, -Fit.LIMIT, Fit.LIMIT), 0, squares, 0, size * size);
    }

    void save(State state) {
        state.put("blend", weights).put("products", products).put("squares", squares);
    }
}
