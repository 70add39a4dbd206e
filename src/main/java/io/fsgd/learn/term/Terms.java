package io.fsgd.learn.term;

import io.fsgd.learn.Component;
import io.fsgd.learn.InvalidSpecException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names and the order of terms, and warnings about them. */
public final class Terms {
    /** Standard errors to either edge of a 95% band. */
    public static final double BAND = 1.96;

    private Terms() {}

    /** Names the term of several features, and adds that to the names taken. */
    public static String claimName(List<String> features, Set<String> taken, @Nullable String offset) {
        String name = String.join(":", features);
        // A column may itself be called "a:b".
        while (name.equals(offset) || !taken.add(name)) {
            name += "'";
        }
        return name;
    }

    /**
     * The components of one term, or of all, the most important first.
     *
     * @throws InvalidSpecException if a term was asked for and has none
     */
    public static List<Component> ranked(Stream<Component> components, @Nullable String asked) {
        List<Component> ranked = components
                .sorted(Comparator.comparingDouble(Component::importance).reversed())
                .toList();
        if (asked != null && ranked.isEmpty()) {
            throw new InvalidSpecException("Term '" + asked + "' has no curve: only features and pairs can be drawn."
                    + " Its contribution to a prediction is shown by _explain=true.");
        }
        return ranked;
    }

    /** Says what was odd about a feature in some rows, and what came of it. */
    public static String warning(String feature, String what, long rows, String outcome) {
        return "Feature '" + feature + "' " + what + " in " + rows(rows) + "; " + outcome + ".";
    }

    public static String missingWarning(String feature, long rows) {
        return warning(feature, "is missing", rows, "no observation lacked it, so its average effect was used");
    }

    /** For levels with no effect of their own, which get that of the levels past the cap if there were any. */
    public static String unseenLevelWarning(String feature, long rows, boolean overflowed) {
        String used = overflowed ? "the effect that later levels share" : "its average effect";
        return warning(feature, "has an unseen level", rows, used + " was used");
    }

    public static String rows(long count) {
        return count + (count == 1 ? " row" : " rows");
    }
}
