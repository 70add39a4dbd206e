/**
 * From the cells of a row to positions on [0, 1] and slots of levels, and the record of where rows have fallen.
 *
 * <p>This package is internal: its types may change in any release.
 */
@NullMarked
package io.fsgd.learn.paper.input;

import org.jspecify.annotations.NullMarked;
