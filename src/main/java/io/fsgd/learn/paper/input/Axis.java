package io.fsgd.learn.paper.input;

import io.fsgd.learn.Feature;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.basis.Bases;
import io.fsgd.learn.basis.Basis;
import io.fsgd.learn.term.Terms;
import java.util.Objects;

/** A numeric or cyclic feature as the paper sees it: a linear map onto [0, 1], and a basis there. */
public record Axis(String name, boolean cyclic, double min, double max, Basis basis) {

    /** Refuses a range or a basis that does not fit the feature. */
    public static Axis of(Feature feature, Basis usual) {
        String name = feature.name();
        String own = feature.basis();
        Basis basis = own == null ? usual : Bases.named(own, "The 'basis' of feature '" + name + "'");
        Double period = feature.period();
        if (period != null) {
            if (own != null && !basis.suitsCycles()) {
                throw new InvalidSpecException("Feature '" + name + "' is cyclic, and the ends of the " + own
                        + " basis do not meet; give " + Bases.DEFAULT.name() + ".");
            }
            return new Axis(name, true, 0, period, basis.suitsCycles() ? basis : Bases.DEFAULT);
        }
        double min = Objects.requireNonNullElse(feature.min(), 0.0);
        double max = Objects.requireNonNullElse(feature.max(), 1.0);
        if (!(max > min && Double.isFinite(max - min))) {
            throw new InvalidSpecException("Feature '" + name + "' has 'min' " + min + " and 'max' " + max
                    + "; give a finite range with 'min' below 'max' (they default to 0 and 1).");
        }
        return new Axis(name, false, min, max, basis);
    }

    /** Where a value lies in [0, 1]. One beyond the range counts as the nearer end, and NaN stays NaN. */
    public double position(double x) {
        if (cyclic) {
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
        return (x < min || x > max) && !cyclic;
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
        return Terms.warning(name, "lies outside its range of " + min + " to " + max, rows, "the nearer end was used")
                + " A feature's 'min' and 'max' set the range.";
    }
}
