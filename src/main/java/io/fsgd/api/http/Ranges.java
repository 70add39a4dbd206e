package io.fsgd.api.http;

import io.fsgd.model.ModelException;

public final class Ranges {
    private Ranges() {}

    /** Refuses a query parameter outside its range. */
    public static void check(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new ModelException(
                    ModelException.Kind.INVALID,
                    "The parameter '" + name + "' is " + value + "; give a number from " + min + " to " + max + ".");
        }
    }
}
