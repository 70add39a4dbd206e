package io.fsgd.learn.auto;

import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.format1.Format1;
import io.fsgd.learn.format1.Format1Model;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.learn.metrics.Scorecard;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model saved in format 1. It answers exactly as it did, and keeps its state as it was, until it is asked to change.
 * Then an {@link Upgrade} turns it into today's learner.
 */
final class UpgradedLearner implements Learner {
    private final ModelSpec spec;
    private final State saved = new State();
    private final Format1Model model;
    private final Scorecard scorecard;
    private @Nullable AutoLearner upgraded;

    UpgradedLearner(ModelSpec spec, State state) {
        this.spec = spec;
        model = Format1.read(spec, state);
        scorecard = new Scorecard(spec.loss(), model.scorecard());
        state.values().forEach(saved::adopt);
        if (Format1.successor(state) != null) {
            State.require(current().observations() == scorecard.rows(), "successor", "has seen other rows");
        }
    }

    @Override
    public List<String> learn(Rows rows, Order order) {
        upgraded = current();
        return upgraded.learn(rows, order);
    }

    @Override
    public long observations() {
        return upgraded != null ? upgraded.observations() : scorecard.rows();
    }

    @Override
    public Predictor predictor() {
        return upgraded != null ? upgraded.predictor() : model.predictor();
    }

    @Override
    public Metrics metrics() {
        if (upgraded != null) {
            return upgraded.metrics();
        }
        Map<String, Object> extras = new LinkedHashMap<>();
        extras.put("effectiveCoefficients", model.effectiveCoefficients());
        extras.put("sampleRows", (long) model.sample().size());
        return scorecard.metrics(extras);
    }

    @Override
    public State state() {
        if (upgraded != null) {
            return upgraded.state();
        }
        State copy = new State();
        saved.values().forEach(copy::adopt);
        return copy;
    }

    @Override
    public State stateWithoutRows() {
        State current = current().stateWithoutRows();
        // An upgrade redraws the pairs, so the old tables go on answering until the model learns.
        return upgraded != null ? current : Format1.withoutRows(saved, current);
    }

    @Override
    public Learner withFeatures(ModelSpec changed) {
        return current().withFeatures(changed);
    }

    private AutoLearner current() {
        if (upgraded != null) {
            return upgraded;
        }
        State successor = Format1.successor(saved);
        return successor != null ? AutoLearner.restore(spec, successor) : new Upgrade(spec, model).learner();
    }
}
