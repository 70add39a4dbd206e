/**
 * What the auto learner has learned, as immutable lookup tables. Predictions, components and exports read only these,
 * and know nothing of how they were estimated. Start at {@link io.fsgd.learn.fitted.Fitted}.
 *
 * <p>Tables are indexed by <em>slot</em>. Slot 0 stands for a missing value. On a line or a circle, the knots follow
 * from slot 1. Among levels, slot 1 is shared by those that have none of their own, and the rest follow from slot 2. A
 * value's <em>place</em> is its slot, plus the fraction of the way to the next knot.
 *
 * <p>This package is internal: it is public only for the service's own use, and may change in any release.
 */
@NullMarked
package io.fsgd.learn.fitted;

import org.jspecify.annotations.NullMarked;
