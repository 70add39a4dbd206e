/** The arithmetic of one gradient step, shared by every learner. */
@NullMarked
package io.fsgd.learn.kernel;

import org.jspecify.annotations.NullMarked;
