/** Internal. The penalised likelihood, its minimiser, and the variances that maximise the marginal likelihood. */
@NullMarked
package io.fsgd.learn.auto.solve;

import org.jspecify.annotations.NullMarked;
