package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;
import java.util.Arrays;

/** The range of row weights within which their sums and ratios stay finite, and the checks of saved ones. */
final class Weights {
    private static final double MIN = 1e-60;
    private static final double MAX = 1e60;

    private Weights() {}

    /** What a weight counts as; zero stays zero. */
    static double bounded(double weight) {
        return weight > MAX ? MAX : weight >= MIN ? weight : weight > 0 ? MIN : 0;
    }

    /** The saved weight of this many rows. */
    static double total(State state, String name, long rows) {
        double total = state.number(name);
        boolean possible = rows == 0 ? total == 0 : total >= MIN && total <= 2 * MAX * (double) rows;
        State.require(possible, name, "is not the weight of " + rows + " rows");
        return total;
    }

    /** Saved weights of rows, none of which is counted twice. */
    static double[] parts(State state, String name, int length, double total) {
        double[] parts = state.numbers(name, length);
        State.require(
                Arrays.stream(parts).allMatch(part -> part == 0 || part >= MIN)
                        && Arrays.stream(parts).sum() <= 1.01 * total,
                name,
                "holds weights that are negative, or more than those of all the rows");
        return parts;
    }
}
