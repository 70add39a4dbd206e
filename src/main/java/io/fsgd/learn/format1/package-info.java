/**
 * Reads the states that the auto learner saved in format 1. Start at {@link io.fsgd.learn.format1.Format1}.
 *
 * <p>Format 1 holds flat vectors of coefficients, whose meaning depends on the constants and the order of arithmetic in
 * this package. So it is frozen: it shares no constant with today's learner, and a change here changes the models that
 * users have stored.
 *
 * <p>This package is internal: it is public only for the service's own use, and may change in any release.
 */
@NullMarked
package io.fsgd.learn.format1;

import org.jspecify.annotations.NullMarked;
