package io.fsgd.learn.paper.input;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.basis.Bases;
import io.fsgd.learn.basis.Basis;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Words;
import io.fsgd.learn.term.Terms;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A feature that is not categorical, as the paper sees it: a linear map onto [0, 1], and a basis there.
 *
 * @param input what the curve is a function of, as every learner names and shows it
 */
public record Axis(Input input, double min, double max, Basis basis) {

    /**
     * The axis of the feature in cell {@code f} of a row. Refuses a range or a basis that does not fit it.
     *
     * @param scaling gives the ends that the feature does not name; if it is null, they are 0 and 1
     */
    public static Axis of(Feature feature, int f, Basis usual, @Nullable Scaling scaling) {
        String name = feature.name();
        String own = feature.basis();
        Basis basis = own == null ? usual : Bases.named(own, "The 'basis' of feature '" + name + "'");
        Double period = feature.period();
        if (period != null) {
            if (own != null && !basis.suitsCycles()) {
                throw new InvalidSpecException("Feature '" + name + "' is cyclic, and the ends of the " + own
                        + " basis do not meet; give " + Bases.DEFAULT.name() + ".");
            }
            Input turn = new Input(name, f, Input.Kind.CYCLIC, period);
            return new Axis(turn, 0, period, basis.suitsCycles() ? basis : Bases.DEFAULT);
        }
        Range range = scaling == null ? Range.UNIT : new Range(scaling.min()[f], scaling.max()[f]).withEndsOf(feature);
        double min = Objects.requireNonNullElse(feature.min(), range.min());
        double max = Objects.requireNonNullElse(feature.max(), range.max());
        if (!(max > min && Double.isFinite(max - min))) {
            throw new InvalidSpecException("Feature '" + name + "' has 'min' " + min + " and 'max' " + max
                    + "; give a finite range with 'min' below 'max' (they default to 0 and 1).");
        }
        Input.Kind kind = feature.type() == FeatureType.TIMESTAMP ? Input.Kind.TREND : Input.Kind.NUMERIC;
        return new Axis(new Input(kind == Input.Kind.TREND ? name + ".trend" : name, f, kind, 0), min, max, basis);
    }

    /** The name of its term. */
    public String name() {
        return input.name();
    }

    public boolean cyclic() {
        return input.period() > 0;
    }

    /** Where a value lies in [0, 1]. One beyond the range counts as the nearer end, and NaN stays NaN. */
    public double position(double x) {
        if (cyclic()) {
            double rest = spans(x) ? x : x % max;
            return (rest < 0 ? rest + max : rest) / max;
        }
        return x < min ? 0 : x > max ? 1 : fraction(x);
    }

    /** Whether the position of a value is plainly its {@link #fraction}. */
    boolean spans(double x) {
        return x >= min && x < max;
    }

    double fraction(double x) {
        return (x - min) / (max - min);
    }

    public boolean excludes(double x) {
        return (x < min || x > max) && !cyclic();
    }

    /** The inverse of {@link #position}. */
    public double value(double position) {
        return Math.min(min + position * (max - min), max);
    }

    /** Writes the first terms as {@link Basis#evaluate} does; they are zero where the position is missing. */
    public void evaluate(double position, int count, double[] into, int at, int stride) {
        if (Double.isNaN(position)) {
            for (int j = 0; j < count; j++) {
                into[at + j * stride] = 0;
            }
        } else {
            basis.evaluate(position, count, into, at, stride);
        }
    }

    public String clampWarning(long rows) {
        boolean times = input.kind() == Input.Kind.TREND;
        String range = times ? input.show(min) + " to " + input.show(max) : rounded(min) + " to " + rounded(max);
        return Terms.warning(name(), "lies outside its range of " + range, rows, "the nearer end was used")
                + (times ? "" : " A feature's 'min' and 'max' set the range.");
    }

    private static double rounded(double value) {
        return Double.parseDouble(Words.number(value));
    }
}
