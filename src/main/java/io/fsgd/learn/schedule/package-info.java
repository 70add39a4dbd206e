/** How the step shrinks and the basis grows with the number of rows. */
@NullMarked
package io.fsgd.learn.schedule;

import org.jspecify.annotations.NullMarked;
