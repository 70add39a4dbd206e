package io.fsgd.learn.auto.pairs;

import io.fsgd.learn.Interactions;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.fitted.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The pairs that a definition or a saved state lists. */
public final class ListedPairs {
    /** The most that a definition may list. */
    public static final int MAX = 64;

    private static final int NAMES_SHOWN = 20;

    private ListedPairs() {}

    /**
     * Those of a definition.
     *
     * @throws InvalidSpecException if one names no input
     */
    public static List<Pair> of(List<Input> inputs, Interactions interactions) {
        return interactions.pairs().stream()
                .map(given -> new Pair(number(inputs, given.first()), number(inputs, given.second())))
                .toList();
    }

    public static List<Pair> restore(List<State> saved, List<Input> inputs, Interactions interactions) {
        List<Pair> pairs = new ArrayList<>();
        State.require(saved.size() <= Math.max(MAX, PairSearch.MAX_PAIRS), "pairs", "has too many entries");
        for (State state : saved) {
            Pair pair = new Pair(
                    state.integer("first", 0, inputs.size() - 1), state.integer("second", 0, inputs.size() - 1));
            State.require(
                    pair.first() != pair.second() && pairs.stream().noneMatch(pair::joins),
                    "pairs",
                    "has an input or a pair twice");
            pairs.add(pair);
        }
        State.require(
                interactions.search() || pairs.equals(of(inputs, interactions)),
                "pairs",
                "differs from the definition's interactions");
        return pairs;
    }

    public static List<State> states(List<Pair> pairs) {
        return pairs.stream()
                .map(pair -> new State().put("first", pair.first()).put("second", pair.second()))
                .toList();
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
