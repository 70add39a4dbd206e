package io.fsgd.learn.fitted;

import io.fsgd.learn.interval.Intervals;

/** Where the values of one input lie: on knots, or among levels. It gives each value its place. Immutable. */
public final class Scale {
    private static final double[] NO_POSITIONS = {0, 1};

    private final Input input;
    private final Knots knots;
    private final double[] positions;
    private final boolean discrete;
    private final double least;
    private final double greatest;
    private final LevelNames levels;

    private Scale(
            Input input,
            Knots knots,
            double[] positions,
            boolean discrete,
            double least,
            double greatest,
            LevelNames levels) {
        this.input = input;
        this.knots = knots;
        this.positions = positions;
        this.discrete = discrete;
        this.least = least;
        this.greatest = greatest;
        this.levels = levels;
    }

    /**
     * The scale of an input on a line or a circle.
     *
     * @param positions by slot, ascending within [0, 1] so that the data is about uniform in them; one more entry, which
     *     is 1, follows the last knot's
     * @param discrete whether the values repeat so much that each has a knot
     * @param least the least value learned, at or below the first knot; it has no meaning if there are no knots
     * @param greatest the greatest value learned, at or above the last knot
     */
    public static Scale ofKnots(
            Input input, Knots knots, double[] positions, boolean discrete, double least, double greatest) {
        if (input.hasLevels() || positions.length != knots.count() + 2) {
            throw new IllegalArgumentException("'" + input.name() + "' cannot have " + knots.count() + " knots with "
                    + positions.length + " positions.");
        }
        return new Scale(input, knots, positions.clone(), discrete, least, greatest, LevelNames.NONE);
    }

    /** The scale of an input that {@linkplain Input#hasLevels has levels}. */
    public static Scale ofLevels(Input input, LevelNames levels) {
        if (!input.hasLevels()) {
            throw new IllegalArgumentException("'" + input.name() + "' cannot have levels.");
        }
        return new Scale(input, Knots.NONE, NO_POSITIONS, true, Double.MAX_VALUE, -Double.MAX_VALUE, levels);
    }

    /** The scale of an input of which nothing has been learned: it has no knots, and only its fixed levels. */
    public static Scale empty(Input input) {
        return input.hasLevels()
                ? ofLevels(input, LevelNames.of(input.fixedLevels()))
                : ofKnots(input, Knots.NONE, NO_POSITIONS, false, Double.MAX_VALUE, -Double.MAX_VALUE);
    }

    public Input input() {
        return input;
    }

    /** The knots, of which an input with levels has none. */
    public Knots knots() {
        return knots;
    }

    /** The levels, of which an input on knots has none. */
    public LevelNames levels() {
        return levels;
    }

    /** A copy of the positions, as {@link #ofKnots} takes them. */
    public double[] positions() {
        return positions.clone();
    }

    /** Whether every value learned lies on a knot or a level. */
    public boolean discrete() {
        return discrete;
    }

    public double least() {
        return least;
    }

    public double greatest() {
        return greatest;
    }

    /** How many slots a table on this scale has. */
    public int slots() {
        return input.hasLevels() ? Input.FIRST_LEVEL + levels.size() : 1 + knots.count();
    }

    /** The position of a place on knots, from 0 to 1; NaN for a missing value. */
    public double position(double place) {
        int slot = (int) place;
        return slot == Input.MISSING
                ? Double.NaN
                : positions[slot] + (place - slot) * (positions[slot + 1] - positions[slot]);
    }

    /** A place as {@link Intervals} takes it. */
    public double noisePlace(double place) {
        return input.hasLevels() ? Intervals.placeOfLevel((int) place) : Intervals.place(position(place));
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        return 200 + knots.bytes() + 8L * positions.length + levels.bytes();
    }
}
