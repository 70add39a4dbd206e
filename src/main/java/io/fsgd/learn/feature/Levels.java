package io.fsgd.learn.feature;

import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The levels of a categorical feature, numbered in the order in which they were first learned. Not thread-safe. */
public final class Levels {
    /** The most levels that get an effect of their own; later ones share one. */
    public static final int CAP = 2000;

    /** The number of a level that has none of its own. */
    public static final int UNKNOWN = -1;

    /** What the levels that found no room are shown as. */
    public static final String OTHERS = "(other)";

    private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,15}(\\.[0-9]{1,15})?");

    /** The order in which levels are shown: numbers by size, then the rest by their characters. */
    public static final Comparator<String> ORDER = Comparator.comparingDouble(
                    (String name) -> NUMBER.matcher(name).matches() ? Double.parseDouble(name) : Double.MAX_VALUE)
            .thenComparing(Comparator.naturalOrder());

    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    public Levels() {}

    /**
     * Restores what {@link #names} gave.
     *
     * @throws io.fsgd.learn.InvalidStateException if a level is doubled, or there are too many
     */
    public Levels(List<String> saved) {
        saved.forEach(this::add);
        State.require(names.size() == saved.size(), "levels", "has a level twice, or more than " + CAP);
    }

    /** The number of a level, which is given one if it is new and there is room; else {@link #UNKNOWN}. */
    public int add(String name) {
        int number = find(name);
        if (number == UNKNOWN && names.size() < CAP) {
            number = names.size();
            names.add(name);
            numbers.put(name, number);
        }
        return number;
    }

    /** The number of a level, or {@link #UNKNOWN}. */
    public int find(String name) {
        return numbers.getOrDefault(name, UNKNOWN);
    }

    public int size() {
        return names.size();
    }

    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    /** Roughly the heap that the names hold. */
    public long bytes() {
        return names.stream().mapToLong(name -> 120 + 2L * name.length()).sum();
    }

    /** The warning for a batch in which some rows found no room. */
    public static String overflow(String feature, long rows) {
        return "Feature '" + feature + "' has more than " + CAP + " levels; " + rows
                + " rows with later levels share one effect.";
    }
}
