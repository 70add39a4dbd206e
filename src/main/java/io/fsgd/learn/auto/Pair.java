package io.fsgd.learn.auto;

import io.fsgd.learn.Interactions;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Two inputs, by number, that have a term together. */
record Pair(int first, int second) {
    static final int MAX_LISTED = 64;

    private static final int NAMES_SHOWN = 20;

    /**
     * The pairs that a definition lists.
     *
     * @throws InvalidSpecException if one names no input, or comes twice
     */
    static List<Pair> listed(List<Input> inputs, Interactions interactions) {
        List<Pair> pairs = new ArrayList<>();
        for (Interactions.Pair given : interactions.pairs()) {
            pairs.add(new Pair(number(inputs, given.first()), number(inputs, given.second())));
        }
        return pairs;
    }

    static List<Pair> restore(List<State> saved, List<Input> inputs, Interactions interactions) {
        List<Pair> pairs = new ArrayList<>();
        State.require(saved.size() <= MAX_LISTED, "pairs", "has too many entries");
        for (State state : saved) {
            int first = state.integer("first", 0, inputs.size() - 1);
            int second = state.integer("second", 0, inputs.size() - 1);
            State.require(
                    first != second && pairs.stream().noneMatch(pair -> pair.joins(first, second)),
                    "pairs",
                    "has an input or a pair twice");
            pairs.add(new Pair(first, second));
        }
        State.require(
                interactions.search() || pairs.equals(listed(inputs, interactions)),
                "pairs",
                "differs from the definition's interactions");
        return pairs;
    }

    boolean joins(int a, int b) {
        return (first == a && second == b) || (first == b && second == a);
    }

    State state() {
        return new State().put("first", first).put("second", second);
    }

    private static int number(List<Input> inputs, String name) {
        for (int a = 0; a < inputs.size(); a++) {
            if (inputs.get(a).name().equals(name)) {
                return a;
            }
        }
        List<Input> parts =
                inputs.stream().filter(input -> input.isPartOf(name)).toList();
        String names = (parts.isEmpty() ? inputs : parts)
                .stream().limit(NAMES_SHOWN).map(Input::name).collect(Collectors.joining(", "));
        throw new InvalidSpecException("'interactions' names '" + name + "', which is "
                + (parts.isEmpty() ? "not a feature. Give one of " : "a timestamp. Give one of its parts: ") + names
                + (parts.isEmpty() && inputs.size() > NAMES_SHOWN ? " and so on." : "."));
    }
}
