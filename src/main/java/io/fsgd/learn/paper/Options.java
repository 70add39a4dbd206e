package io.fsgd.learn.paper;

import io.fsgd.learn.InvalidSpecException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads the {@code learner} object of a definition, and refuses whatever nobody asked for. */
final class Options {
    private final Map<String, Object> given;
    private final List<String> known = new ArrayList<>();

    Options(Map<String, Object> given) {
        this.given = given;
    }

    double number(String name, double otherwise) {
        return read(name, Number.class, otherwise, "a number").doubleValue();
    }

    boolean flag(String name, boolean otherwise) {
        return read(name, Boolean.class, otherwise, "true or false");
    }

    /** One of the choices; the first if none is given. */
    String choice(String name, List<String> choices) {
        return choice(name, choices, choices.get(0));
    }

    String choice(String name, List<String> choices, String otherwise) {
        String expected = "one of " + String.join(", ", choices);
        String choice = read(name, String.class, otherwise, expected);
        if (!choices.contains(choice)) {
            throw refusal(name, choice, expected);
        }
        return choice;
    }

    void refuseTheRest(String learner) {
        for (String name : given.keySet()) {
            if (!known.contains(name) && given.get(name) != null) {
                throw new InvalidSpecException("learner." + name + " does not apply to " + learner + ", which takes "
                        + String.join(", ", known) + ".");
            }
        }
    }

    private <T> T read(String name, Class<T> type, T otherwise, String expected) {
        known.add(name);
        Object value = given.get(name);
        if (value == null) {
            return otherwise;
        }
        if (!type.isInstance(value)) {
            throw refusal(name, value, expected);
        }
        return type.cast(value);
    }

    private static InvalidSpecException refusal(String name, Object value, String expected) {
        return new InvalidSpecException("learner." + name + " is '" + value + "'; give " + expected + ".");
    }
}
