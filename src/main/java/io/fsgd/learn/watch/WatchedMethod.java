package io.fsgd.learn.watch;

import io.fsgd.learn.Learner;
import io.fsgd.learn.Method;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.State;
import java.util.Map;

/**
 * A method whose learners also report drift, and warn when their metrics flatter them.
 *
 * @param shuffles whether its learners shuffle a batch unless they are told to keep the given order
 */
public record WatchedMethod(Method inner, boolean shuffles) implements Method {
    @Override
    public Map<String, Object> settings() {
        return inner.settings();
    }

    @Override
    public void check(ModelSpec spec) {
        inner.check(spec);
    }

    @Override
    public Learner create(ModelSpec spec) {
        return new WatchedLearner(inner.create(spec), spec, shuffles, new State());
    }

    @Override
    public Learner restore(ModelSpec spec, State state) {
        State watch = state.has(WatchedLearner.CHILD) ? state.child(WatchedLearner.CHILD) : new State();
        return new WatchedLearner(inner.restore(spec, state), spec, shuffles, watch);
    }
}
