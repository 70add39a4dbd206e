package io.fsgd.model.catalog;

import io.fsgd.learn.Learner;
import io.fsgd.model.definition.Blueprint;
import org.jspecify.annotations.Nullable;

/**
 * A definition, and a learner that fits it.
 *
 * @param learner null if nothing has been learned
 */
public record Revision(Blueprint blueprint, @Nullable Learner learner) {}
