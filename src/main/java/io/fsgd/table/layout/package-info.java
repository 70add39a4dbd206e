/**
 * Decides which lines of a file are data: below the header and its units, and above totals and notes. {@link
 * io.fsgd.table.layout.DataLines} is the way in. This package is internal.
 */
@NullMarked
package io.fsgd.table.layout;

import org.jspecify.annotations.NullMarked;
