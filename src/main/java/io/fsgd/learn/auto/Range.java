package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import java.util.Arrays;

/** Watches where the values of one input on a line or a circle fall, and says when they have left its knots. */
final class Range {
    /** A trend and a season cannot be told apart in less time than this. */
    private static final double SEASON_SPAN = 300 * Input.DAY;

    private static final int URGENT_STRAYS = 64;

    Fence fence = Fence.OPEN;
    // The least and the greatest value learned inside the fence; the wrong way round while there is none.
    double least = Double.MAX_VALUE;
    double greatest = -Double.MAX_VALUE;
    /** A value of the batch in hand that lay beyond the knots, at either end; for warnings. */
    double lowestStray;

    double highestStray;

    private double first = Double.MAX_VALUE;
    private double last = -Double.MAX_VALUE;
    /** How many values have fallen beyond the knots since those were chosen. */
    private long strays;

    private long chosenAt;
    /** The share of values that is expected to. */
    private double strayShare;

    void restore(State state, Axis axis, long steps) {
        Knots knots = axis.knots;
        fence = Fence.restore(state);
        least = state.number("least");
        greatest = state.number("greatest");
        strays = state.count("strays");
        chosenAt = state.count("chosenAt");
        State.require(chosenAt <= steps, "chosenAt", "is more than the rows seen");
        strayShare = state.number("strayShare", 0, 12);
        watch(axis);
        State.require(least <= first && greatest >= last, "least", "and 'greatest' do not span the knots");
        State.require(
                knots.period == 0 || (least >= 0 && greatest < knots.period),
                "least",
                "or 'greatest' is off the circle");
    }

    void open() {
        lowestStray = Double.POSITIVE_INFINITY;
        highestStray = Double.NEGATIVE_INFINITY;
    }

    void note(double value) {
        if (value < first || value > last) {
            noteStray(value);
        }
    }

    /** Whether the values since the knots were chosen ask for new ones. */
    boolean outgrown(Fit fit, int input, long steps, int sampleRows) {
        // Values that only creep outwards, as times do, must not ask for new knots at every review.
        boolean matter = strays > steps / 256 || (strays >= URGENT_STRAYS && isWider(fit.layout.axes[input]));
        if (matter && (double) strays > 0.5 + (double) (steps - chosenAt) * strayShare) {
            return true;
        }
        double[] mass = fit.layout.axes[input].warp.mass();
        int at = fit.layout.fineAt[input];
        double present = fit.counts[Layout.INTERCEPT] - fit.counts[at];
        // Weights alone can crowd a knot, and then new knots would not help.
        for (int slot = 1; slot < mass.length && steps > chosenAt + chosenAt / 8; slot++) {
            if (fit.counts[at + slot] > present * (4 * mass[slot] + 8.0 / sampleRows)) {
                return true;
            }
        }
        return false;
    }

    /** False where a look at the sample could show neither more knots nor a wider range. */
    boolean mayBeRicher(Axis axis) {
        return !axis.warp.isFull() || isWider(axis);
    }

    private boolean isWider(Axis axis) {
        return greatest - least > 1.05 * axis.knots.span();
    }

    /** The axis that the sample asks for now. Nothing changes until it is {@linkplain #adopt adopted}. */
    Proposal propose(Input input, double[] sorted, double secondsCovered) {
        Fence around = input.period() > 0 ? Fence.OPEN : Fence.around(sorted);
        double[] inside = new double[sorted.length + 2];
        int count = 0;
        for (double value : sorted) {
            inside[count] = value;
            count += around.excludes(value) ? 0 : 1;
        }
        double fenced = sorted.length == 0 ? 0 : 1 - (double) count / sorted.length;
        // The sample may have lost the extremes.
        if (count > 0 && least < inside[0] && !around.excludes(least)) {
            System.arraycopy(inside, 0, inside, 1, count++);
            inside[0] = least;
        }
        if (count > 0 && greatest > inside[count - 1] && !around.excludes(greatest)) {
            inside[count++] = greatest;
        }
        Warp warp = Warp.of(Arrays.copyOf(inside, count), input.period());
        Axis axis = new Axis(input, warp, maxTerms(input, secondsCovered));
        return new Proposal(axis, around, 2 * fenced + (count == 0 ? 0 : 10.0 / count));
    }

    void adopt(Proposal proposal, long steps) {
        fence = proposal.fence();
        strayShare = Math.min(proposal.strayShare(), 0.25 + (fence.equals(Fence.OPEN) ? 0 : proposal.strayShare()));
        strays = 0;
        chosenAt = steps;
        watch(proposal.axis());
        least = first;
        greatest = last;
    }

    void save(State state) {
        fence.save(state);
        state.put("least", least)
                .put("greatest", greatest)
                .put("strays", strays)
                .put("chosenAt", chosenAt)
                .put("strayShare", strayShare);
    }

    /** Until a season can be seen the trend stands in for it; from then on, the trend is too stiff to. */
    static int maxTerms(Input input, double secondsCovered) {
        boolean seasons = secondsCovered >= SEASON_SPAN;
        return switch (input.kind()) {
            case DAY_OF_YEAR -> seasons ? SmoothBasis.MAX_TERMS : 0;
            case TREND ->
                (int) Math.min(SmoothBasis.MAX_TERMS, seasons ? 2 + secondsCovered / Input.YEAR : Double.MAX_VALUE);
            default -> SmoothBasis.MAX_TERMS;
        };
    }

    private void noteStray(double value) {
        strays++;
        lowestStray = Math.min(lowestStray, value);
        highestStray = Math.max(highestStray, value);
        if (!fence.excludes(value)) {
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
        }
    }

    private void watch(Axis axis) {
        Knots knots = axis.knots;
        first = knots.count == 0 ? Double.MAX_VALUE : knots.at(1);
        last = knots.count == 0 ? -Double.MAX_VALUE : knots.at(knots.count);
    }

    record Proposal(Axis axis, Fence fence, double strayShare) {}
}
