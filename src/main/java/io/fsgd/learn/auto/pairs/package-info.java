/** Internal. Which pairs of inputs the evidence supports. */
@NullMarked
package io.fsgd.learn.auto.pairs;

import org.jspecify.annotations.NullMarked;
