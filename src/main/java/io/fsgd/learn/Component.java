package io.fsgd.learn;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The effect of one term on the link scale, centred over the data seen.
 *
 * <p>{@code y}, {@code lower}, {@code upper} and {@code share} have one entry per point. For a pair they hold the grid
 * row by row: entry {@code i * x2.size() + j} belongs to {@code x[i]} and {@code x2[j]}.
 *
 * @param type {@code numeric}, {@code cyclic}, {@code categorical}, {@code trend} or {@code pair}
 * @param axes the name of what lies along {@code x} and, for a pair, along {@code x2}
 * @param importance the standard deviation of the term's contribution over the data seen
 * @param x doubles in the feature's own units, or strings: levels, or the ISO 8601 times of a trend
 * @param lower the lower edge of a pointwise 95% band; null for a pair
 * @param share the fraction of all rows that lie nearest to each point
 * @param missing the effect of a missing value, if any was seen
 * @param classLabel with several classes, the one to whose sum this effect is added
 */
@SuppressWarnings("ArrayRecordComponent")
public record Component(
        String term,
        String type,
        List<String> axes,
        double importance,
        List<?> x,
        @Nullable List<?> x2,
        double[] y,
        double @Nullable [] lower,
        double @Nullable [] upper,
        double[] share,
        @Nullable Missing missing,
        @Nullable String classLabel) {

    /** A component of a model that has one sum of terms. */
    public Component(
            String term,
            String type,
            List<String> axes,
            double importance,
            List<?> x,
            @Nullable List<?> x2,
            double[] y,
            double @Nullable [] lower,
            double @Nullable [] upper,
            double[] share,
            @Nullable Missing missing) {
        this(term, type, axes, importance, x, x2, y, lower, upper, share, missing, null);
    }

    /** This effect as that of one of several classes. */
    public Component ofClass(String label) {
        return new Component(term, type, axes, importance, x, x2, y, lower, upper, share, missing, label);
    }

    /** The effect of a missing value, and the fraction of rows that had none. */
    public record Missing(double y, double share) {}
}
