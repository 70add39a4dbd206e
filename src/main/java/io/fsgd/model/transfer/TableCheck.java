package io.fsgd.model.transfer;

import io.fsgd.learn.State;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the tables in a document are those of its state, or have been edited. Rounding errors are allowed,
 * because the release that wrote the document may have added the same numbers in another order.
 */
final class TableCheck {
    private static final double ROUNDING = 1e-9;

    /** The size of the largest effect. A sum that cancels to nearly zero has rounding errors in proportion to it. */
    private final double scale;

    private TableCheck(double scale) {
        this.scale = scale;
    }

    /** A learner that has no tables agrees with none. */
    static boolean agree(State given, @Nullable State workedOut) {
        return workedOut != null && new TableCheck(largestEffect("", workedOut)).same(given, workedOut);
    }

    private static double largestEffect(String name, Object value) {
        if (value instanceof State state) {
            return state.values().entrySet().stream()
                    .mapToDouble(entry -> largestEffect(entry.getKey(), entry.getValue()))
                    .reduce(0, Math::max);
        }
        if (value instanceof State[] children) {
            return Arrays.stream(children)
                    .mapToDouble(child -> largestEffect(name, child))
                    .reduce(0, Math::max);
        }
        return name.equals("values") && value instanceof double[] effects
                ? Arrays.stream(effects).map(Math::abs).reduce(0, Math::max)
                : 0;
    }

    /** Whether two values of a state have the same JSON, in any order of fields, and taking 1 and 1.0 for the same. */
    private boolean same(Object a, @Nullable Object b) {
        if (a instanceof State first && b instanceof State second) {
            Map<String, Object> others = second.values();
            return first.values().size() == others.size()
                    && first.values().entrySet().stream()
                            .allMatch(entry -> same(entry.getValue(), others.get(entry.getKey())));
        }
        if (a instanceof double[] first && b instanceof double[] second) {
            return first.length == second.length
                    && IntStream.range(0, first.length).allMatch(i -> sameNumber(first[i], second[i]));
        }
        if (a instanceof Object[] first && b instanceof Object[] second) {
            return first.length == second.length
                    && IntStream.range(0, first.length).allMatch(i -> same(first[i], second[i]));
        }
        if (a instanceof Number first && b instanceof Number second) {
            return sameNumber(first.doubleValue(), second.doubleValue());
        }
        // An empty list is read as one of numbers.
        return a.equals(b)
                || (a instanceof double[] numbers
                        && numbers.length == 0
                        && b instanceof Object[] items
                        && items.length == 0);
    }

    private boolean sameNumber(double a, double b) {
        return a == b
                || Math.abs(a - b) <= ROUNDING * Math.max(scale, Math.abs(b))
                || (Double.isNaN(a) && Double.isNaN(b));
    }
}
