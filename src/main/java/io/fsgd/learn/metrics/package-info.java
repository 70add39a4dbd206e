/** Test-then-train scores: each row is predicted before it is learned. */
@NullMarked
package io.fsgd.learn.metrics;

import org.jspecify.annotations.NullMarked;
