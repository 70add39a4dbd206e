/** From cells to the rows of a batch, in the order of a model's features. */
@NullMarked
package io.fsgd.table.convert;

import org.jspecify.annotations.NullMarked;
