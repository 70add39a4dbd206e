package io.fsgd.model.cache;

import io.fsgd.learn.Learner;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.store.Head;
import org.jspecify.annotations.Nullable;

/**
 * A model with its learner, which belongs to one thread at a time.
 *
 * @param state the stored bytes, against which the next commit finds the pages that changed
 * @param learner null, with an empty state, until the model has learned something
 */
@SuppressWarnings("ArrayRecordComponent")
public record LiveModel(
        Head head,
        Blueprint blueprint,
        byte[] state,
        @Nullable Learner learner) {

    /** Roughly the heap that this holds: a learner's working arrays take up to twice its saved state. */
    public long bytes() {
        return blueprint.bytes() + 3L * state.length;
    }
}
