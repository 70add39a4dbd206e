package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.MultinomialLoss;
import io.fsgd.learn.loss.Residuals;
import java.util.Arrays;

/**
 * The weighted loss of some rows, as a function of their sums of terms. Those come as one array for each <em>output</em>:
 * one for each class, or else a single one. Immutable.
 */
public final class Likelihood {
    private static final int FEW_ROWS = 5;
    private static final int BATCH_ROWS = 32;
    private static final int MAX_RESIDUALS = 8192;

    private final Loss loss;
    private final boolean classes;
    private final double[] y;
    /** Each row's weight times its frequency. */
    private final double[] weights;

    private final double[] frequencies;
    private final double[] offsets;
    /** Whether every row stands for one case. */
    private final boolean single;

    /**
     * The first two derivatives of each row's weighted loss, by output.
     *
     * @param probabilities of each class, or empty
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Derivatives(double[][] gradient, double[][] information, double[][] probabilities) {}

    private Likelihood(Loss loss, double[] y, double[] weights, double[] frequencies, double[] offsets) {
        this.loss = loss;
        this.classes = loss.linkFunction() == Link.SOFTMAX;
        this.y = y;
        this.weights = weights;
        this.frequencies = frequencies;
        this.offsets = offsets;
        single = Vectors.within(frequencies, 1) && Vectors.sum(frequencies, 0, y.length) == y.length;
    }

    /**
     * Of the rows from {@code from} up to {@code to}.
     *
     * @param fence beyond which a target counts as the nearest ordinary one
     */
    public static Likelihood of(Loss loss, RowBuffer rows, int from, int to, Fence fence) {
        int size = to - from;
        double[] offsets = Arrays.copyOfRange(rows.extra(RowBuffer.OFFSET), from, from + size);
        double[] frequencies = Arrays.copyOfRange(rows.extra(RowBuffer.FREQUENCY), from, from + size);
        double[] weights = Vectors.product(rows.extra(RowBuffer.WEIGHT), from, frequencies, 0, size);
        double[] y = Arrays.copyOfRange(rows.extra(RowBuffer.TARGET), from, from + size);
        boolean additive = loss.linkFunction() == Link.IDENTITY;
        for (int r = 0; r < size; r++) {
            double shift = additive ? offsets[r] : 0;
            y[r] = fence.excludes(y[r] - shift) ? fence.winsorised(y[r] - shift) + shift : y[r];
        }
        return new Likelihood(loss, y, weights, frequencies, offsets);
    }

    public Loss loss() {
        return loss;
    }

    public int size() {
        return y.length;
    }

    /** Each row's weight times its frequency. The array must not be changed. */
    public double[] weights() {
        return weights;
    }

    public Likelihood with(Loss other) {
        return new Likelihood(other, y, weights, frequencies, offsets);
    }

    /** The same rows with the targets that these sums predict. Classes stay, as they cancel from changes in gradients. */
    Likelihood withExpectedTargets(double[][] sums) {
        double[] expected = y.clone();
        if (!classes) {
            Arrays.setAll(expected, r -> loss.response(sums[0][r] + offsets[r]));
        }
        return new Likelihood(loss, expected, weights, frequencies, offsets);
    }

    /** Whether the loss is a parabola, so that one Newton step minimises it and the information never changes. */
    boolean isQuadratic() {
        return loss.linkFunction() == Link.IDENTITY && loss.estimand().isMean();
    }

    double value(double[][] sums) {
        double total = 0;
        double[] row = new double[sums.length];
        for (int r = 0; r < y.length; r++) {
            total += weights[r]
                    * (classes
                            ? -PortableMath.log(softmax(sums, r, row)[(int) y[r]])
                            : loss.value(y[r], sums[0][r] + offsets[r]));
        }
        return total;
    }

    public Derivatives at(double[][] sums) {
        double[][] gradient = new double[sums.length][y.length];
        double[][] information = new double[sums.length][y.length];
        double[][] probabilities = new double[classes ? sums.length : 0][y.length];
        double[] row = new double[sums.length];
        for (int r = 0; r < y.length && !classes; r++) {
            double eta = sums[0][r] + offsets[r];
            gradient[0][r] = weights[r] * loss.gradient(y[r], eta);
            information[0][r] = weights[r] * loss.information(y[r], eta);
        }
        for (int r = 0; r < y.length && classes; r++) {
            softmax(sums, r, row);
            for (int k = 0; k < row.length; k++) {
                probabilities[k][r] = row[k];
                gradient[k][r] = weights[r] * (k == y[r] ? row[k] - 1 : row[k]);
                information[k][r] = weights[r] * row[k] * (1 - row[k]);
            }
        }
        return new Derivatives(gradient, information, probabilities);
    }

    /** Writes how much each row's gradient changes when its sums change: the Hessian times that change. */
    void multiply(Derivatives at, double[][] change, double[][] into) {
        if (!classes) {
            double[] information = at.information()[0];
            for (int r = 0; r < y.length; r++) {
                into[0][r] = information[r] * change[0][r];
            }
            return;
        }
        double[] mean = new double[y.length];
        for (int k = 0; k < change.length; k++) {
            double[] probabilities = at.probabilities()[k];
            for (int r = 0; r < y.length; r++) {
                mean[r] += probabilities[r] * change[k][r];
            }
        }
        for (int k = 0; k < change.length; k++) {
            double[] probabilities = at.probabilities()[k];
            for (int r = 0; r < y.length; r++) {
                into[k][r] = weights[r] * probabilities[r] * (change[k][r] - mean[r]);
            }
        }
    }

    /** For each row, the sum of the squared gradients of the cases that it stands for. */
    public double[] squaredGradients(Derivatives at, int output) {
        double[] gradient = at.gradient()[output];
        double[] squares = new double[y.length];
        boolean shares = loss.linkFunction() == Link.LOGIT;
        for (int r = 0; r < y.length; r++) {
            double within = shares ? weights[r] * weights[r] * y[r] * (1 - y[r]) : 0;
            squares[r] = (gradient[r] * gradient[r] + within) / frequencies[r];
        }
        return squares;
    }

    /** The sums from which the dispersion is estimated. */
    Dispersion dispersion(Derivatives at) {
        double noise = 0;
        double information = 0;
        for (int k = 0; k < at.gradient().length; k++) {
            information += Vectors.sum(at.information()[k], 0, y.length);
            double[] gradient = at.gradient()[k];
            double[] own = at.information()[k];
            boolean known = !Double.isNaN(loss.gradientVariance(1));
            noise += single && !known ? Vectors.dot(gradient, gradient) : 0;
            for (int r = 0; r < y.length && (known || !single); r++) {
                noise += (known
                                ? weights[r] * weights[r] * loss.gradientVariance(own[r] / weights[r])
                                : gradient[r] * gradient[r])
                        / frequencies[r];
            }
        }
        double squaredWeight = single ? Vectors.dot(weights, weights) : 0;
        for (int r = 0; r < y.length && !single; r++) {
            squaredWeight += weights[r] * weights[r] / frequencies[r];
        }
        return new Dispersion(noise, information, Vectors.sum(weights, 0, y.length), squaredWeight);
    }

    /**
     * How many times the variance of a sum of successive gradients exceeds what it would be if they were independent, by
     * batch means. It is at least 1.
     */
    double serialFactor(Derivatives at) {
        double together = 0;
        double apart = 0;
        for (double[] gradient : at.gradient()) {
            for (int from = 0; from < y.length; from += BATCH_ROWS) {
                double sum = Vectors.sum(gradient, from, Math.min(BATCH_ROWS, y.length - from));
                together += sum * sum;
            }
            apart += Vectors.dot(gradient, gradient);
        }
        return together > apart ? together / apart : 1;
    }

    /**
     * For classes, the squared gradients as a share of what their probabilities imply, but at most 1. It is well below 1
     * where the classes are nearly separable and the fit is less sure than it could be.
     */
    double observedVariance(Derivatives at) {
        double[] perCase = new double[y.length];
        Arrays.setAll(perCase, r -> weights[r] / frequencies[r]);
        // A few rows' worth on each side keeps a small table from deciding.
        double observed = FEW_ROWS * Vectors.dot(perCase, perCase) / y.length;
        double implied = observed;
        for (int k = 0; k < at.gradient().length; k++) {
            observed += Vectors.sum(squaredGradients(at, k), 0, y.length);
            implied += Vectors.dot(perCase, at.information()[k]);
        }
        return observed < implied ? observed / implied : 1;
    }

    /** Whether the targets are classes, whose variance follows from their probability. */
    boolean varianceIsKnown() {
        return classes || loss.linkFunction() == Link.LOGIT;
    }

    /** Whether all targets are the same. */
    boolean isConstant() {
        return Arrays.stream(y).allMatch(target -> target == y[0]);
    }

    /** Intercepts with which a model of no other terms fits well, and which are finite even if no row is positive. */
    double[] constants(int outputs) {
        double total = Vectors.sum(weights, 0, y.length);
        double half = total / y.length / 2;
        double[] constants = new double[outputs];
        if (classes) {
            for (int r = 0; r < y.length; r++) {
                constants[(int) y[r]] += weights[r];
            }
            Arrays.setAll(constants, k -> PortableMath.log((constants[k] + half) / total));
            return constants;
        }
        double sum = Vectors.dot(weights, y);
        if (loss.linkFunction() == Link.IDENTITY) {
            double[] rest = Vectors.plus(y, -1, offsets);
            double mean = rest[0]
                    + Vectors.dot(
                                    weights,
                                    Arrays.stream(rest).map(v -> v - rest[0]).toArray())
                            / total;
            if (!isQuadratic()) {
                Arrays.sort(rest);
            }
            constants[0] = isQuadratic() ? mean : rest[(int) (loss.estimand().quantile() * y.length)];
        } else if (loss.linkFunction() == Link.LOGIT) {
            constants[0] = loss.link((sum + half) / (total + 2 * half)) - Vectors.dot(weights, offsets) / total;
        } else {
            double most = Arrays.stream(offsets).max().orElseThrow();
            double exposure = Vectors.dot(
                    weights,
                    Arrays.stream(offsets).map(o -> PortableMath.exp(o - most)).toArray());
            constants[0] = loss.link((sum > 0 ? sum : half) / exposure) - most;
        }
        return constants;
    }

    /** The loss's constants, from the residuals of these rows or of a random part if they are many. */
    public double[] estimateConstants(double[] sums, double freedom) {
        int count = Math.min(y.length, MAX_RESIDUALS);
        Shuffle shuffle = new Shuffle(y.length, 0);
        double[][] picked = new double[3][count];
        for (int i = 0; i < count; i++) {
            int r = count < y.length ? shuffle.at(i) : i;
            picked[0][i] = y[r];
            picked[1][i] = sums[r] + offsets[r];
            picked[2][i] = weights[r];
        }
        return loss.estimateConstants(new Residuals(picked[0], picked[1], picked[2], freedom));
    }

    private static double[] softmax(double[][] sums, int r, double[] row) {
        for (int k = 0; k < row.length; k++) {
            row[k] = sums[k][r];
        }
        MultinomialLoss.softmax(row, row.length);
        return row;
    }
}
