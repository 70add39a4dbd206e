package io.fsgd.learn.schedule;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.kernel.PortableMath;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The checks and the rounding that the schedules share. */
public final class Constants {
    private static final double MAX_SCALE = 1e12;
    private static final double MAX_SMOOTHNESS = 100;
    /** Lets an exact power, such as 32^0.2, round as the whole number that it is. */
    private static final double SLACK = 1e-13;

    private Constants() {}

    /**
     * Refuses a smoothness out of range.
     *
     * @param field what to call the setting in a refusal
     */
    public static void requireSmoothness(String field, double s) {
        require(s > 0 && s <= MAX_SMOOTHNESS, field, s, "a smoothness above 0 and at most 100, such as 2");
    }

    static void requireScale(String name, double value) {
        require(value > 0 && value <= MAX_SCALE, "learner." + name, value, "a number above 0 and at most 1e12");
    }

    static void require(boolean holds, String field, double value, String expected) {
        if (!holds) {
            throw new InvalidSpecException(field + " is " + value + "; give " + expected + ".");
        }
    }

    /** {@code i^(1 / (2s + 1))}, the order of the best basis size. */
    static double optimalSize(long i, double s) {
        return PortableMath.pow((double) i, 1 / (2 * s + 1));
    }

    static int floor(double size) {
        return (int) (size * (1 + SLACK));
    }

    static int ceiling(double size) {
        return (int) Math.ceil(size * (1 - SLACK));
    }

    static boolean atMost(long i, double bound) {
        return (double) i <= bound * (1 + SLACK);
    }

    static Map<String, Object> named(List<String> names, double... values) {
        Map<String, Object> constants = new LinkedHashMap<>();
        for (int c = 0; c < values.length; c++) {
            constants.put(names.get(c), values[c]);
        }
        return constants;
    }
}
