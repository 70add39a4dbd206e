package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;

/**
 * What remains of the rows that are no longer recent. Immutable.
 *
 * @param history their loss, centred on the fit
 * @param sample a uniform sample of them
 * @param unsampled how many of the first rows the sample was not drawn from, because the model was once exported without them
 *
 */
record Past(History history, RowBuffer sample, long unsampled) {
    /** The sample speaks for the history if it was drawn from all but this share of the rows. */
    private static final double UNSAMPLED_SHARE = 0.01;

    static Past none(Layout layout) {
        return new Past(History.none(layout), new RowBuffer(layout.axes().size()), 0);
    }

    /** Restores what {@link #save} gave. The sample is saved apart. */
    static Past restore(State state, Fit fit, RowBuffer sample) {
        return new Past(History.restore(state.child("history"), fit), sample, state.count("unsampled"));
    }

    State save(State state) {
        return state.put("unsampled", unsampled).put("history", history.state());
    }

    Past with(History other) {
        return new Past(other, sample, unsampled);
    }

    /** Whether the sample could stand in for the history, in a model of this many rows. */
    boolean isSampled(Memory memory, long rows) {
        return sample.size() > 0
                && memory.fading(rows - unsampled) * (double) unsampled < UNSAMPLED_SHARE * (double) rows;
    }

    /** How many rows the sample was drawn from, each counted by what is left of its weight. */
    double sampledRows(Memory memory, long rows, int recent) {
        return memory.total(Math.max(0, rows - recent - unsampled)) * memory.fading(recent);
    }
}
