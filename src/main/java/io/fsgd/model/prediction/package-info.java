/** Answers questions from memory. Internal to the service. */
@NullMarked
package io.fsgd.model.prediction;

import org.jspecify.annotations.NullMarked;
