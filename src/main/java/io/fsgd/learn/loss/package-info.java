/** Convex losses, each with its link. */
@NullMarked
package io.fsgd.learn.loss;

import org.jspecify.annotations.NullMarked;
