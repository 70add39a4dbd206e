/**
 * The default learner: a penalised likelihood, solved on a stream. This package holds the order of work, and the ones
 * below it do the work. Start at {@code AutoLearner}, and at {@code Refit} for one solve; {@code docs/auto.md} gives the
 * method.
 */
@NullMarked
package io.fsgd.learn.auto;

import org.jspecify.annotations.NullMarked;
