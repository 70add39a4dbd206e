package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.interval.Intervals;
import java.util.List;

/**
 * The basis of one input. Immutable.
 *
 * <p>It has one <em>slot</em> for a missing value and one for each knot or level. A categorical input's value is its
 * slot already.
 */
final class Axis {
    static final int MISSING = 0;
    /** The slot of levels that found no room. */
    static final int OTHER = 1;

    static final int FIRST_LEVEL = 2;
    static final int MAX_LEVEL_SLOTS = FIRST_LEVEL + Levels.CAP;

    private static final int MIDDLE_CELLS = 48;
    private static final int[] PAIR_CELLS = {4, 12, 24};
    private static final int PAIR_LEVEL_NODES = 96;

    final boolean hasLevels;
    final Warp warp;
    final Knots knots;
    final SmoothBasis smooth;
    /** Whether it has local functions too, for detail that the smooth ones cannot follow. */
    final boolean detailed;

    final Grid fine;
    /** The same grid as {@link #fine} unless that has many nodes. */
    final Grid middle;
    /** The grids on which it takes part in pairs, the coarsest first. */
    final List<Grid> pairGrids;

    private final int maxTerms;

    /** An axis with room for levels up to this many slots. */
    Axis(int slots) {
        hasLevels = true;
        warp = Warp.NONE;
        knots = Knots.NONE;
        maxTerms = 0;
        smooth = new SmoothBasis(warp, 0);
        detailed = true;
        fine = Grid.ofLevels(slots, slots);
        middle = fine;
        Grid paired = Grid.ofLevels(slots, PAIR_LEVEL_NODES);
        pairGrids = List.of(paired, paired, paired);
    }

    /** An axis on a line or a circle, with up to {@code maxTerms} smooth functions. */
    Axis(Input input, Warp warp, int maxTerms) {
        hasLevels = false;
        this.warp = warp;
        this.maxTerms = maxTerms;
        knots = warp.knots();
        smooth = new SmoothBasis(warp, maxTerms);
        boolean trend = input.kind() == Input.Kind.TREND;
        detailed = !trend && maxTerms > 0 && knots.count > smooth.terms + 1;
        fine = Grid.ofKnots(warp);
        middle = detailed && knots.count > MIDDLE_CELLS * 3 / 2 ? fine.coarser(warp, MIDDLE_CELLS) : fine;
        Grid finest = fine.coarser(warp, PAIR_CELLS[trend ? 0 : 2]);
        Grid between = finest.coarser(warp, PAIR_CELLS[1]);
        pairGrids = List.of(between.coarser(warp, PAIR_CELLS[0]), between, finest);
    }

    /** The axis of an input of which nothing is known yet. */
    static Axis empty(Input input) {
        return switch (input.kind()) {
            case CATEGORICAL -> new Axis(FIRST_LEVEL + 2);
            case DAY_OF_WEEK -> new Axis(FIRST_LEVEL + Input.WEEKDAYS.size());
            default -> new Axis(input, Warp.NONE, 0);
        };
    }

    static Axis restore(Input input, State state) {
        return switch (input.kind()) {
            case CATEGORICAL -> new Axis(state.integer("slots", FIRST_LEVEL + 2, MAX_LEVEL_SLOTS));
            case DAY_OF_WEEK -> empty(input);
            default ->
                new Axis(
                        input,
                        Warp.restore(state, input.period()),
                        state.integer("maxTerms", 0, SmoothBasis.MAX_TERMS));
        };
    }

    int slots() {
        return fine.size();
    }

    int maxTerms() {
        return maxTerms;
    }

    /** Whether its slots mean what the other's do, so that coefficients can be copied. */
    boolean continues(Axis earlier) {
        return hasLevels || this == earlier;
    }

    double place(double value) {
        return !hasLevels ? knots.place(value) : Double.isNaN(value) ? MISSING : value;
    }

    /** A place as {@link Intervals} wants it. */
    double noisePlace(double place) {
        return noisePlace(hasLevels, warp, place);
    }

    static double noisePlace(boolean hasLevels, Warp warp, double place) {
        return hasLevels ? Intervals.placeOfLevel((int) place) : Intervals.place(warp.position(place));
    }

    void save(State state) {
        if (hasLevels) {
            state.put("slots", slots());
        } else {
            warp.save(state.put("maxTerms", maxTerms));
        }
    }
}
