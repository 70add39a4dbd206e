package io.fsgd.learn;

import io.fsgd.learn.metrics.Metrics;
import java.util.List;
import java.util.function.Supplier;

/**
 * A model in training. Not thread-safe.
 *
 * <p>In the given order, neither the way rows are split into batches nor a save and restore between them changes any
 * bit of the state.
 */
public interface Learner {

    /**
     * Learns a batch whose targets lie in the loss's domain and whose weights are not negative.
     *
     * @return warnings for the user
     * @throws DivergedException after which this learner is half updated, and must be restored from a saved state
     */
    List<String> learn(Rows rows, Order order);

    long observations();

    /** An immutable copy that answers questions. It needs at least one observation. */
    Predictor predictor();

    Metrics metrics();

    /** The {@link #metrics} as they are now, for any thread to ask for later. A learner can thus put off the work. */
    default Supplier<Metrics> deferredMetrics() {
        Metrics metrics = metrics();
        return () -> metrics;
    }

    /**
     * A copy of everything needed to go on. It shares no array that this learner will change. A child that has not
     * changed since the last call may be the same instance, which a store then passes over at no cost.
     */
    State state();

    /**
     * A learner that goes on from this one with other features; this one must not be used again. Features are matched
     * by {@link Feature#sameColumn}: those that match keep their curves, a new one adds nothing to any prediction until
     * rows teach it, and the rest are dropped. Only the features and the pairs listed may differ in {@code changed}.
     *
     * @throws InvalidSpecException if this learner cannot change its features
     */
    default Learner withFeatures(ModelSpec changed) {
        throw new InvalidSpecException("Only the auto learner can change its features once it has learned: the steps"
                + " and the basis of this one depend on how many there are. Create a new model instead.");
    }

    /**
     * As {@link #state}, but holding no training row. A learner restored from it predicts the same.
     *
     * @throws InvalidSpecException if this learner cannot leave its rows out
     */
    default State stateWithoutRows() {
        throw new InvalidSpecException("This learner cannot leave its sample of training rows out of its state.");
    }
}
