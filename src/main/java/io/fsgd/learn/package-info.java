/** What every learner shares: its specification, its input rows, its answers and its state. Plain Java. */
@NullMarked
package io.fsgd.learn;

import org.jspecify.annotations.NullMarked;
