/** Internal. The basis: from a row's values to its terms, and from coefficients to each term's table. */
@NullMarked
package io.fsgd.learn.auto.design;

import org.jspecify.annotations.NullMarked;
