/** Writes a model as one SQL query that predicts as the service does. Start at {@code ScoringQuery}. Internal. */
@NullMarked
package io.fsgd.model.sql;

import org.jspecify.annotations.NullMarked;
