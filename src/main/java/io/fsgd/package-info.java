/** A service that learns explainable additive models from streams of observations. */
@NullMarked
package io.fsgd;

import org.jspecify.annotations.NullMarked;
