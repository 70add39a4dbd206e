package io.fsgd.learn.auto;

import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.State;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.OrderStatistics;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.auto.pairs.ListedPairs;
import io.fsgd.learn.auto.pairs.PairScores;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.fitted.Input;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that changes only at a solve. Immutable.
 *
 * @param history of the rows that are no longer recent, centred on the fit
 * @param sample a uniform sample of those rows
 * @param fence beyond which a target is taken for a fault
 * @param extremes the most extreme targets among those rows, which the sample may have lost
 * @param unsampled how many rows the sample was not drawn from, because the model was once exported without its rows
 * @param scores what those rows say about the pairs that the model lacks
 */
@SuppressWarnings("ArrayRecordComponent")
record Learned(
        Fit fit, History history, RowBuffer sample, Fence fence, double[] extremes, long unsampled, PairScores scores) {

    static Learned none(ModelSpec spec, List<Input> inputs) {
        Layout layout =
                new Layout(inputs.stream().map(Axis::empty).toList(), ListedPairs.of(inputs, spec.interactions()));
        return new Learned(
                Fit.none(layout, spec.loss()),
                History.none(layout),
                new RowBuffer(inputs.size()),
                Fence.OPEN,
                new double[0],
                0,
                PairScores.NONE);
    }

    /** Restores what {@link #state} gave, for inputs with this many slots of levels. */
    static Learned restore(State state, ModelSpec spec, List<Input> inputs, int[] slots, int outputs) {
        List<State> saved = state.children("axes", inputs.size());
        List<Axis> axes = IntStream.range(0, inputs.size())
                .mapToObj(a -> Axis.restore(inputs.get(a), saved.get(a), slots[a]))
                .toList();
        Layout layout = new Layout(axes, ListedPairs.restore(state.children("pairs"), inputs, spec.interactions()));
        Fit fit = Fit.restore(state.child("fit"), layout, spec.loss(), outputs);
        RowBuffer sample = RowBuffer.restore(state.children("sample"), inputs, slots);
        State.require(sample.size() <= Sample.MAX_ROWS, "sample", "has too many rows");
        double[] extremes = state.numbers("extremes");
        return new Learned(
                fit,
                History.restore(state.child("history"), fit),
                sample,
                Fence.restore(state),
                OrderStatistics.extremes(extremes, extremes.length),
                state.count("unsampled"),
                PairScores.restore(state, inputs.size()));
    }

    State state() {
        State state = fence.save(new State())
                .put("extremes", extremes)
                .put("unsampled", unsampled)
                .putChildren("axes", layout().axes().stream().map(Axis::state).toList())
                .putChildren("pairs", ListedPairs.states(layout().pairs()))
                .put("fit", fit.state())
                .put("history", history.state())
                .putChildren("sample", sample.chunks());
        scores.save(state);
        return state;
    }

    Learned with(Fit other, History centred) {
        return new Learned(other, centred, sample, fence, extremes, unsampled, scores);
    }

    Layout layout() {
        return fit.layout();
    }
}
