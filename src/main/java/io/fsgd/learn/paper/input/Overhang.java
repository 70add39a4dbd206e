package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;

/**
 * The rows learned that lay beyond a range which was estimated. Such a range leaves out thin tails on purpose, so a few
 * of them deserve no warning. Many mean that the first rows were unlike the rest.
 */
public final class Overhang {
    private static final double TOLERATED_SHARE = 0.05;

    private long rows;
    private double least;
    private double greatest;

    Overhang(Axis axis) {
        least = axis.min();
        greatest = axis.max();
    }

    void add(double x) {
        rows++;
        least = Math.min(least, x);
        greatest = Math.max(greatest, x);
    }

    /** Whether these are few among all the rows learned. */
    public boolean isThin(long allRows) {
        return (double) rows <= TOLERATED_SHARE * (double) allRows;
    }

    /** The least value learned, or the range's lower end. */
    public double least() {
        return least;
    }

    /** The greatest value learned, or the range's upper end. */
    public double greatest() {
        return greatest;
    }

    State state() {
        return new State().put("rows", rows).put("least", least).put("greatest", greatest);
    }

    void restore(State state) {
        rows = state.count("rows");
        least = state.number("least", -Double.MAX_VALUE, least);
        greatest = state.number("greatest", greatest, Double.MAX_VALUE);
    }
}
