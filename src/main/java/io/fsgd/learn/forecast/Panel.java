package io.fsgd.learn.forecast;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Sorting;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows as the forecaster sees them: each has a series, a time, what the lasting terms and the offset give it, a target
 * and a weight. Immutable.
 */
public final class Panel {
    public static final int WIDTH = 5;
    static final Panel EMPTY = new Panel(new double[0]);

    private static final int SERIES = 0;
    private static final int TIME = 1;
    private static final int SUM = 2;
    private static final int TARGET = 3;
    private static final int WEIGHT = 4;

    /** Series are left out only while more than this many remain. After that the oldest rows go. */
    private static final int LEAST_SERIES = 32;

    /** In little room they are fewer still, so that each has this many steps. A backtest from a cold start overstates the errors. */
    private static final int LEAST_STEPS = 64;

    private static final int FEWEST_SERIES = 4;

    private final double[] cells;
    private @Nullable State state;

    /** From the five numbers of one row after another, which must not be changed afterwards. */
    public Panel(double[] cells) {
        this.cells = cells;
    }

    static Panel restore(State state, int series) {
        int length = state.numbers("cells").length;
        Panel panel = new Panel(state.numbers("cells", length, -States.LIMIT, States.LIMIT));
        State.require(
                length % WIDTH == 0
                        && IntStream.range(0, panel.size())
                                .allMatch(r -> panel.series(r) >= 0 && panel.series(r) < series && panel.weight(r) > 0),
                "cells",
                "does not hold whole rows of known series");
        return panel;
    }

    /** The same object at every call. */
    State state() {
        if (state == null) {
            state = new State().adopt("cells", cells);
        }
        return state;
    }

    public int size() {
        return cells.length / WIDTH;
    }

    int series(int row) {
        return (int) cells[row * WIDTH + SERIES];
    }

    double time(int row) {
        return cells[row * WIDTH + TIME];
    }

    double sum(int row) {
        return cells[row * WIDTH + SUM];
    }

    double target(int row) {
        return cells[row * WIDTH + TARGET];
    }

    double weight(int row) {
        return cells[row * WIDTH + WEIGHT];
    }

    Panel plus(Panel later) {
        double[] all = Arrays.copyOf(cells, cells.length + later.cells.length);
        System.arraycopy(later.cells, 0, all, cells.length, later.cells.length);
        return new Panel(all);
    }

    /** With something added to the sums of each series. */
    Panel shifted(IntToDoubleFunction bySeries) {
        double[] moved = cells.clone();
        for (int r = 0; r < size(); r++) {
            moved[r * WIDTH + SUM] += bySeries.applyAsDouble(series(r));
        }
        return new Panel(moved);
    }

    /** The numbers of the rows that have a time and a series of at least this {@link #rank}, in the order of time. */
    int[] inOrder(int leastRank) {
        int[] rows = IntStream.range(0, size())
                .filter(r -> !Double.isNaN(time(r)) && series(r) >= 0 && rank(series(r)) >= leastRank)
                .toArray();
        return Arrays.stream(Sorting.order(
                        Arrays.stream(rows).mapToDouble(this::time).toArray()))
                .map(i -> rows[i])
                .toArray();
    }

    Panel pick(int[] rows) {
        double[] picked = new double[rows.length * WIDTH];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(cells, rows[i] * WIDTH, picked, i * WIDTH, WIDTH);
        }
        return new Panel(picked);
    }

    /** The least rank, from this one up, whose series have no more rows than there is room for, or are few. */
    int rankToFit(int room, int from) {
        int few = Math.max(2 * FEWEST_SERIES, Math.min(room / LEAST_STEPS, 2 * LEAST_SERIES));
        for (int rank = from; ; rank++) {
            int[] rows = inOrder(rank);
            if (rows.length <= room
                    || Arrays.stream(rows).map(this::series).distinct().count() <= few) {
                return rank;
            }
        }
    }

    /** A random number that a series keeps. Half of all series have 1 or more, a quarter 2 or more, and so on. */
    private static int rank(int series) {
        return Long.numberOfTrailingZeros(Shuffle.hash(series + 1L));
    }
}
