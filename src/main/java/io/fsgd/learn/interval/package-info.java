/** Prediction intervals, calibrated on the errors that a learner made before it saw each row. */
@NullMarked
package io.fsgd.learn.interval;

import org.jspecify.annotations.NullMarked;
