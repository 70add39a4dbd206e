package io.fsgd.learn.auto.step;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.kernel.Vectors;

/** A ridge regression on a few predictors, in which old rows fade and no weight is far from the range of 0 to 1. */
final class Blend {
    private static final int SWEEPS = 20;
    private static final double LEAST = -0.5;
    private static final double MOST = 1.5;

    private final int size;
    private final double[] weights;
    private final double[] squares;
    private final double[] products;

    Blend(int size) {
        this(new double[size], new double[size * size], new double[size]);
    }

    private Blend(double[] weights, double[] squares, double[] products) {
        size = weights.length;
        this.weights = weights;
        this.squares = squares;
        this.products = products;
    }

    static Blend restore(State state, int size) {
        return new Blend(
                state.numbers("blend", size, LEAST, MOST),
                state.numbers("squares", size * size, -Fit.LIMIT, Fit.LIMIT),
                state.numbers("products", size, -Fit.LIMIT, Fit.LIMIT));
    }

    State save(State state) {
        return state.put("blend", weights).put("products", products).put("squares", squares);
    }

    Blend copy() {
        return new Blend(weights.clone(), squares.clone(), products.clone());
    }

    double weight(int predictor) {
        return weights[predictor];
    }

    double of(double[] predictors) {
        return Vectors.dot(weights, predictors);
    }

    /** Adds a row whose loss has this gradient and curvature at the present weights. */
    void add(double[] predictors, double gradient, double curvature) {
        double pull = curvature * of(predictors) - gradient;
        if (Math.abs(pull) < Fit.MAX_COEFFICIENT && Vectors.within(predictors, Fit.MAX_COEFFICIENT)) {
            Vectors.add(products, pull, predictors);
            for (int i = 0; i < size; i++) {
                Vectors.add(squares, i * size, curvature * predictors[i], predictors, 0, size);
            }
        }
    }

    /** Refits the weights by coordinate descent from where they are, then keeps a share of the rows so far. */
    void solve(double penalty, double kept) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int i = 0; i < size; i++) {
                weights[i] = 0;
                double best = (products[i] - Vectors.dot(squares, i * size, weights, 0, size))
                        / (squares[i * size + i] + penalty);
                weights[i] = Double.isNaN(best) ? 0 : Math.max(LEAST, Math.min(best, MOST));
            }
        }
        Vectors.scale(squares, kept);
        Vectors.scale(products, kept);
    }
}
