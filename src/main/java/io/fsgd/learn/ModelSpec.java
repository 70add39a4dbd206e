package io.fsgd.learn;

import io.fsgd.learn.loss.Loss;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a learner is asked to learn.
 *
 * @param features in the order of the cells of a row; empty only while a definition waits for its first batch
 * @param offset the name of the offset column, under which explanations list it
 */
public record ModelSpec(
        List<Feature> features,
        Loss loss,
        @Nullable String offset,
        Interactions interactions,
        @Nullable Forgetting forgetting) {

    public ModelSpec {
        features = List.copyOf(features);
    }

    /** An additive model with no offset that forgets nothing. */
    public static ModelSpec of(List<Feature> features, Loss loss) {
        return new ModelSpec(features, loss, null, Interactions.NONE, null);
    }
}
