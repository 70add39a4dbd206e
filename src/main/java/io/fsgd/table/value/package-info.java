/** The rules by which one cell becomes a number, a time or a level. */
@NullMarked
package io.fsgd.table.value;

import org.jspecify.annotations.NullMarked;
