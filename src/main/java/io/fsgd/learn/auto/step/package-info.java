/** Internal. The gradient steps that single rows take between two solves. */
@NullMarked
package io.fsgd.learn.auto.step;

import org.jspecify.annotations.NullMarked;
