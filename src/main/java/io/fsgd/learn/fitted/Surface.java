package io.fsgd.learn.fitted;

import io.fsgd.learn.term.Spread;

/**
 * One pair's effect on the link scale: a table with a row for each node of one grid and a column for each node of
 * another, bilinear between them and flat beyond them. Immutable.
 */
public final class Surface {
    /** A drawing has at most this many points along each side. */
    static final int MAX_POINTS = 60;

    private final int first;
    private final int second;
    private final Grid rows;
    private final Grid columns;
    private final double[] values;
    private final double[] shares;
    private final int levelsDrawn;

    /**
     * The arrays go row after row, and are copied.
     *
     * @param first the number of the curve whose input lies along the rows
     * @param second the number of the curve whose input lies along the columns
     * @param counts the weight of the rows of data at each cell, in any unit
     */
    public Surface(int first, int second, Grid rows, Grid columns, double[] values, double[] counts) {
        this(first, second, rows, columns, values.clone(), Spread.shares(counts, 0, values.length), MAX_POINTS);
    }

    private Surface(int first, int second, Grid rows, Grid columns, double[] values, double[] shares, int levelsDrawn) {
        if (values.length != rows.nodes() * columns.nodes()) {
            throw new IllegalArgumentException("A table of " + rows.nodes() + " by " + columns.nodes()
                    + " nodes was given " + values.length + " values.");
        }
        this.first = first;
        this.second = second;
        this.rows = rows;
        this.columns = columns;
        this.values = values;
        this.shares = shares;
        this.levelsDrawn = levelsDrawn;
    }

    /** The same pair with other values. */
    public Surface withValues(double[] others) {
        return new Surface(first, second, rows, columns, others.clone(), shares, levelsDrawn);
    }

    /** The same pair, whose component shows every level, as those of format 1 did, and not just the most frequent. */
    public Surface drawingEveryLevel() {
        return new Surface(first, second, rows, columns, values, shares, LevelNames.CAP);
    }

    public int first() {
        return first;
    }

    public int second() {
        return second;
    }

    public Grid rows() {
        return rows;
    }

    public Grid columns() {
        return columns;
    }

    /** A copy of the table, row after row. */
    public double[] values() {
        return values.clone();
    }

    /** A copy of the fraction of the data that lies at each cell. */
    public double[] shares() {
        return shares.clone();
    }

    /** The effect at the places that the two curves give; 0 if either is {@link Curve#UNSEEN}. */
    public double value(double rowPlace, double columnPlace) {
        return rowPlace == Curve.UNSEEN || columnPlace == Curve.UNSEEN
                ? 0
                : rows.value(values, 0, rowPlace, columns, columnPlace);
    }

    /** The mean and the standard deviation of the effect over the rows learned. */
    public Spread spread() {
        return Spread.of(values, shares);
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        return 200 + rows.bytes() + columns.bytes() + 16L * values.length;
    }

    int levelsDrawn() {
        return levelsDrawn;
    }
}
