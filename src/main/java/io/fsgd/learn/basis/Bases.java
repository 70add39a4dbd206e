package io.fsgd.learn.basis;

import io.fsgd.learn.InvalidSpecException;
import java.util.List;

/** The bases that a definition can name. */
public final class Bases {
    public static final Basis DEFAULT = new TrigonometricBasis();

    private static final List<Basis> ALL = List.of(DEFAULT, new CosineBasis(), new HaarBasis());

    public static final List<String> NAMES = ALL.stream().map(Basis::name).toList();

    private Bases() {}

    /**
     * The basis of this name.
     *
     * @param field what to call the setting in a refusal
     */
    public static Basis named(String name, String field) {
        if (!NAMES.contains(name)) {
            throw new InvalidSpecException(field + " is '" + name + "'; give one of " + String.join(", ", NAMES) + ".");
        }
        return ALL.get(NAMES.indexOf(name));
    }
}
