package io.fsgd.learn.paper;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.learn.metrics.Scorecard;
import io.fsgd.learn.paper.input.FirstRows;
import io.fsgd.learn.paper.input.Inputs;
import io.fsgd.learn.paper.input.Scaling;
import io.fsgd.learn.paper.input.ShuffledRows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One of the paper's learners: its {@link Recursion}, the scores of what that predicts, and, with {@code scaling:
 * "auto"}, the estimate of the data's units from the {@link FirstRows}.
 */
final class PaperLearner implements Learner {
    private final PaperMethod method;
    private final ModelSpec spec;
    private final Scorecard scorecard;
    private final Intervals intervals;
    private Recursion recursion;
    /** Null unless the method is scaled. */
    private @Nullable Scaling scaling;
    /** Null once the scaling is settled. */
    private @Nullable FirstRows firstRows;

    PaperLearner(PaperMethod method, ModelSpec spec) {
        this.method = method;
        this.spec = spec;
        int p = spec.features().size();
        scorecard = new Scorecard(scoredLoss(method, spec));
        intervals = new Intervals(scoredLoss(method, spec), p, Double.POSITIVE_INFINITY);
        if (method.scaled()) {
            scaling = Scaling.none(p);
            firstRows = new FirstRows(spec.features());
        }
        recursion = new Recursion(method, spec, scaling);
    }

    PaperLearner(PaperMethod method, ModelSpec spec, State state) {
        this.method = method;
        this.spec = spec;
        int p = spec.features().size();
        scorecard = new Scorecard(scoredLoss(method, spec), state.child("scorecard"));
        intervals = new Intervals(scoredLoss(method, spec), p, Double.POSITIVE_INFINITY, state.child("intervals"));
        long steps = state.count("steps");
        State.require(steps <= scorecard.rows(), "steps", "is more than the rows seen");
        State.require(method.scaled() == state.has("scaling"), "scaling", "does not fit learner.scaling");
        if (method.scaled()) {
            scaling = Scaling.restore(state.child("scaling"), p);
            if (state.has("firstRows")) {
                firstRows = new FirstRows(spec.features(), spec.loss(), state.child("firstRows"), steps);
            }
        }
        recursion = new Recursion(method, spec, scaling, state);
    }

    @Override
    public List<String> learn(Rows batch, Order order) {
        // The paper assumes independent rows, and a sorted file's first rows show neither its ranges nor its target.
        Rows rows = method.scaled() && order == Order.DEFAULT ? new ShuffledRows(batch, observations()) : batch;
        int from = 0;
        while (firstRows != null && from < rows.size()) {
            from = learnWhileScaling(firstRows, rows, from);
        }
        List<String> warnings = new ArrayList<>(recursion.learn(rows, from, rows.size(), this::score));
        warnings.addAll(scorecard.warnings());
        return warnings;
    }

    /**
     * Learns rows up to the next estimate of the scaling, and returns where it stopped. Values beyond a range get no
     * warning yet, because they are learned again under the next one.
     */
    private int learnWhileScaling(FirstRows held, Rows rows, int from) {
        int before = held.size();
        int to = held.take(rows, from);
        recursion.learn(rows, from, to, this::score);
        if (held.size() > before && held.isEstimateDue()) {
            scaling = held.scaling(spec.loss());
            recursion = new Recursion(method, spec, scaling);
            recursion.learn(held.rows(), 0, held.size(), (inputs, row, eta) -> {});
            firstRows = held.isFull() ? null : held;
        }
        return to;
    }

    private void score(Inputs inputs, int row, double eta) {
        double y = inputs.extra(row, Rows.TARGET);
        double weight = inputs.weight(row);
        scorecard.record(y, eta, weight, inputs.extra(row, Rows.OFFSET));
        if (weight > 0 && intervals.wants(y)) {
            intervals.record(inputs.places(row), y, eta);
        }
    }

    @Override
    public long observations() {
        return scorecard.rows();
    }

    @Override
    public Predictor predictor() {
        return recursion.predictor(intervals.calibration());
    }

    @Override
    public Metrics metrics() {
        return scorecard.metrics(recursion.figures());
    }

    @Override
    public Supplier<Metrics> deferredMetrics() {
        return scorecard.deferredMetrics(recursion.figures());
    }

    @Override
    public State state() {
        State state = settledState();
        return firstRows == null ? state : state.put("firstRows", firstRows.state());
    }

    /** A learner restored from this keeps the scaling that it has now, even if few rows have told it. */
    @Override
    public State stateWithoutRows() {
        State state = settledState();
        recursion.leaveOutSample(state, intervals.calibration());
        return state;
    }

    @Override
    public Learner withFeatures(ModelSpec changed) {
        throw new InvalidSpecException("The paper's learners cannot change their features once they have learned: their"
                + " steps have shrunk for good, so neither a new curve nor the others could catch up. Create a new"
                + " model, or use the auto learner.");
    }

    private State settledState() {
        State state = recursion.state().put("scorecard", scorecard.state()).put("intervals", intervals.state());
        return scaling == null ? state : state.put("scaling", scaling.state());
    }

    /** With no scaling, Huber's threshold is 1 unless it is given. With one it moves, so the scores assume none. */
    private static Loss scoredLoss(PaperMethod method, ModelSpec spec) {
        return method.scaled() ? spec.loss() : spec.loss().withFixedConstants();
    }
}
