package io.fsgd.model;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of models and labels of snapshots, which are safe as they are in a URL, a header, a log or a file name. */
public final class Names {
    public static final String PATTERN = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$";

    private static final Pattern VALID = Pattern.compile(PATTERN);
    private static final int QUOTED_LENGTH = 120;

    private Names() {}

    /** A user's text as a message shows it: in quotes, and cut short if it is long. */
    public static String quote(String text) {
        return text.codePointCount(0, text.length()) <= QUOTED_LENGTH
                ? "'" + text + "'"
                : "'" + text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "...'";
    }

    public static boolean valid(String name) {
        return VALID.matcher(name).matches();
    }

    /** Returns a valid name, and refuses any other as the value of {@code field}. */
    public static String check(String field, @Nullable String name) {
        if (name == null || !valid(name)) {
            throw ModelException.invalid("'" + field + "' is " + (name == null ? "missing" : quote(name))
                    + "; give 1 to 100 letters (a-z, A-Z), digits, '.', '_' or '-', starting with a letter or digit.");
        }
        return name;
    }

    /** Keeps from the database a name that no model can have, since it may hold characters that PostgreSQL refuses. */
    public static String ofModel(String name) {
        if (!valid(name)) {
            throw ModelException.noSuchModel(name);
        }
        return name;
    }
}
