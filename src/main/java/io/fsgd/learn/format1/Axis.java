package io.fsgd.learn.format1;

import io.fsgd.learn.State;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Knots;
import io.fsgd.learn.fitted.LevelNames;
import io.fsgd.learn.fitted.Scale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The basis of one input. Its curve is the sum of a local function for each slot, of smooth functions, and, if it has
 * many knots, of local functions on a coarser grid.
 *
 * @param slots how many slots have a coefficient, which for a category includes room for levels to come
 * @param detailed whether the local functions of its knots were in use
 * @param middle the coarser grid, if it has one
 * @param pairGrids the three grids on which it takes part in pairs, the coarsest first
 */
record Axis(
        Scale scale,
        int slots,
        SmoothBasis smooth,
        boolean detailed,
        @Nullable Nodes middle,
        List<Nodes> pairGrids) {
    private static final int MAX_LEVELS = 2000;
    private static final int MAX_KNOTS = 1536;
    private static final double MAX_KNOT = 1e150;
    private static final double MIN_GAP = 1e-290;

    private static final int MIDDLE_CELLS = 48;
    private static final int COARSE_PAIR_CELLS = 4;
    private static final int MIDDLE_PAIR_CELLS = 12;
    private static final int FINE_PAIR_CELLS = 24;
    private static final int PAIR_LEVEL_NODES = 96;

    /** Reads a category, or a day of the week. */
    static Axis ofLevels(Input input, State state) {
        Scale scale = Scale.empty(input);
        int slots = scale.slots();
        if (input.kind() == Input.Kind.CATEGORICAL) {
            slots = state.integer("slots", Input.FIRST_LEVEL + 2, Input.FIRST_LEVEL + MAX_LEVELS);
            List<String> names = state.texts("levels");
            scale = Scale.ofLevels(input, LevelNames.of(names));
            State.require(
                    scale.levels().size() == names.size() && names.size() <= MAX_LEVELS,
                    "levels",
                    "has a level twice, or more than " + MAX_LEVELS);
            state.numbers("born", scale.slots(), 0, (double) State.MAX_COUNT);
            State.require(scale.slots() <= slots, "levels", "has more entries than 'slots'");
        }
        Nodes paired = Nodes.ofLevels(slots, PAIR_LEVEL_NODES);
        SmoothBasis none = new SmoothBasis(Knots.NONE, new double[0], new double[0], 0);
        return new Axis(scale, slots, none, true, null, List.of(paired, paired, paired));
    }

    /** Reads an input on a line or a circle, whose range was saved apart from its basis. */
    static Axis ofKnots(Input input, State state, State range) {
        Scale scale = scale(input, state, range);
        Knots knots = scale.knots();
        double[] positions = scale.positions();
        double period = input.period();
        int maxTerms = state.integer("maxTerms", 0, SmoothBasis.MAX_TERMS);
        SmoothBasis smooth = new SmoothBasis(knots, positions, state.numbers("mass", scale.slots(), 0, 2), maxTerms);
        boolean trend = input.kind() == Input.Kind.TREND;
        boolean detailed = !trend && maxTerms > 0 && knots.count() > smooth.terms() + 1;
        Nodes all = Nodes.ofKnots(positions, period);
        Nodes middle =
                detailed && knots.count() > MIDDLE_CELLS * 3 / 2 ? all.coarser(positions, period, MIDDLE_CELLS) : null;
        Nodes finest = all.coarser(positions, period, trend ? COARSE_PAIR_CELLS : FINE_PAIR_CELLS);
        Nodes between = finest.coarser(positions, period, MIDDLE_PAIR_CELLS);
        Nodes coarsest = between.coarser(positions, period, COARSE_PAIR_CELLS);
        return new Axis(scale, scale.slots(), smooth, detailed, middle, List.of(coarsest, between, finest));
    }

    boolean hasLevels() {
        return scale.input().hasLevels();
    }

    private static Scale scale(Input input, State state, State range) {
        double period = input.period();
        int count = Math.min(state.numbers("knots").length, MAX_KNOTS);
        double[] knots = state.numbers("knots", count, period > 0 ? 0 : -MAX_KNOT, MAX_KNOT);
        double[] positions = state.numbers("positions", count + 2, 0, 1);
        for (int i = 0; i < count; i++) {
            State.require(i == 0 || knots[i] - knots[i - 1] > MIN_GAP, "knots", "is not ascending");
            State.require(period == 0 || knots[i] < period, "knots", "goes past the period");
            State.require(i == 0 || positions[i + 1] > positions[i], "positions", "is not ascending");
        }
        State.require(positions[count + 1] == 1, "positions", "does not end at 1");
        State.require(count == 0 || positions[1] == 0, "positions", "does not start at 0");
        double least = range.number("least");
        double greatest = range.number("greatest");
        State.require(
                count == 0 || (least <= knots[0] && greatest >= knots[count - 1]),
                "least",
                "and 'greatest' do not span the knots");
        State.require(
                count == 0 || period == 0 || (least >= 0 && greatest < period),
                "least",
                "or 'greatest' is off the circle");
        return Scale.ofKnots(input, new Knots(knots, period), positions, state.flag("discrete"), least, greatest);
    }
}
