/** Centred orthonormal bases on the unit interval, and the order of their products. */
@NullMarked
package io.fsgd.learn.basis;

import org.jspecify.annotations.NullMarked;
