package io.fsgd.learn.fitted;

/**
 * How a curve goes on in a straight line below its first knot and above its last. Slopes are on the link scale, per
 * unit of the input, which for a trend is a second.
 *
 * @param errorBelow the standard error of {@code slopeBelow}
 * @param errorAbove the standard error of {@code slopeAbove}
 */
public record Slopes(double slopeBelow, double slopeAbove, double errorBelow, double errorAbove) {

    /** What is added to the value at the end, at a distance that is negative below the knots and positive above. */
    public double change(double distance) {
        return bounded((distance < 0 ? slopeBelow : slopeAbove) * bounded(distance));
    }

    /** The variance of that {@link #change}: the square of the slope's standard error times the distance. */
    public double variance(double distance) {
        double error = bounded((distance < 0 ? errorBelow : errorAbove) * bounded(distance));
        return error * error;
    }

    /** Keeps sums and squares finite, however far out a value lies. */
    private static double bounded(double value) {
        return Math.max(-Knots.LIMIT, Math.min(value, Knots.LIMIT));
    }
}
