package io.fsgd.learn.paper.input;

import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.QuantileLoss;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** The targets of some rows, with their weights and offsets, from which a centre and a scale are estimated. */
final class Targets {
    /** The standard deviation of a normal distribution, in median absolute deviations. */
    private static final double DEVIATIONS = 1.4826;

    private static final int BISECTIONS = 60;
    /** No constant on a log or logit scale is sought further than this from minus the offsets. */
    private static final double LINK_REACH = 200;

    private final double[] y;
    private final double[] offsets;
    private final double[] shares;

    Targets(double[] y, double[] weights, double[] offsets) {
        double total = Arrays.stream(weights).sum();
        this.y = y;
        this.offsets = offsets;
        this.shares = Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    /** Completes a scaling whose ranges are given. */
    Scaling scaling(Loss loss, double[] min, double[] max) {
        if (loss.linkFunction() != Link.IDENTITY) {
            double centre = centreOnLinkScale(loss);
            double curvature = mean(i -> loss.curvature(y[i], centre + offsets[i]));
            double gradient = rootMeanSquare(i -> loss.gradient(y[i], centre + offsets[i]));
            return new Scaling(min, max, centre, size(gradient / curvature), size(1 / curvature));
        }
        double[] residuals = new double[y.length];
        Arrays.setAll(residuals, i -> bounded(y[i] - offsets[i]));
        double median = minimiser(new QuantileLoss(0.5), residuals);
        double deviation = rootMeanSquare(i -> residuals[i] - median);
        double[] distances =
                Arrays.stream(residuals).map(r -> Math.abs(r - median)).toArray();
        Arrays.sort(distances);
        double robust = DEVIATIONS * distances[y.length / 2];
        // A robust loss needs a spread that outliers do not inflate, unless more than half of the targets are equal.
        double spread = size(robust > 0 && !loss.estimand().isMean() ? robust : deviation);
        double centre = minimiser(Scaling.fit(loss, spread), residuals);
        // The gradient of a kinked loss has no unit, so its step must bring the target's.
        return new Scaling(min, max, centre, spread, loss.hasKink() ? spread : 1);
    }

    private double minimiser(Loss loss, double[] values) {
        return root(
                constant -> mean(i -> loss.gradient(values[i], constant)),
                Arrays.stream(values).min().orElse(0),
                Arrays.stream(values).max().orElse(0));
    }

    private double centreOnLinkScale(Loss loss) {
        double offset = bounded(mean(i -> offsets[i]));
        // If every count is 0, or every class is alike, the best constant is infinite. Half a row holds it back.
        double prior = Arrays.stream(y).allMatch(target -> target == y[0]) ? 0.5 / y.length : 0;
        return bounded(root(
                constant -> mean(i -> loss.gradient(y[i], constant + offsets[i]))
                        + (prior == 0 ? 0 : prior * loss.gradient(loss.response(0), constant + offset)),
                -offset - LINK_REACH,
                -offset + LINK_REACH));
    }

    /** Where a rising function crosses zero, by bisection. */
    private static double root(DoubleUnaryOperator rising, double from, double to) {
        double low = from;
        double high = to;
        for (int round = 0; round < BISECTIONS; round++) {
            double middle = (low + high) / 2;
            if (rising.applyAsDouble(middle) < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private double mean(IntToDoubleFunction value) {
        double sum = 0;
        for (int i = 0; i < y.length; i++) {
            sum += shares[i] * value.applyAsDouble(i);
        }
        return sum;
    }

    private double rootMeanSquare(IntToDoubleFunction value) {
        return Math.sqrt(mean(i -> {
            double own = bounded(value.applyAsDouble(i));
            return own * own;
        }));
    }

    private static double bounded(double value) {
        return Math.max(-Scaling.LIMIT, Math.min(value, Scaling.LIMIT));
    }

    /** A size within the limits, or 1 where the rows tell none. */
    private static double size(double value) {
        return value > 0 ? Math.max(1 / Scaling.LIMIT, Math.min(value, Scaling.LIMIT)) : 1;
    }
}
