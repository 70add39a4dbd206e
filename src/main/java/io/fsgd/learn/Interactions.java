package io.fsgd.learn;

import java.util.List;

/** The pair terms of a model: those that the learner searches for, or those listed, which may be none. */
public record Interactions(boolean search, List<Pair> pairs) {
    public static final Interactions NONE = new Interactions(false, List.of());
    public static final Interactions AUTO = new Interactions(true, List.of());

    /** Two terms by name: features, or the parts of a timestamp. */
    public record Pair(String first, String second) {}

    public Interactions {
        pairs = List.copyOf(pairs);
    }

    public boolean none() {
        return !search && pairs.isEmpty();
    }
}
