/** What every learner's predictor needs to name, measure and report its terms. */
@NullMarked
package io.fsgd.learn.term;

import org.jspecify.annotations.NullMarked;
