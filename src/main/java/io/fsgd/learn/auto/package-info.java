/**
 * The default learner, which needs no ranges, scaling or tuning. {@code docs/auto.md} gives the method.
 *
 * <p>{@code AutoLearner} holds the row loop. {@code Layout} turns a row into basis functions, {@code Fit} moves their
 * coefficients, {@code Upkeep} decides when the basis changes, and {@code Tables} are what answers questions.
 */
@NullMarked
package io.fsgd.learn.auto;

import org.jspecify.annotations.NullMarked;
