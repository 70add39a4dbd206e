package io.fsgd.learn;

import io.fsgd.learn.metrics.Metrics;
import java.util.List;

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

    /** A copy of everything needed to go on. It shares no array with this learner. */
    State state();
}
