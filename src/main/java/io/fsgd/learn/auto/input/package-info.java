/** Internal. The rows that the auto learner keeps, and the values among them that it takes for faults. */
@NullMarked
package io.fsgd.learn.auto.input;

import org.jspecify.annotations.NullMarked;
