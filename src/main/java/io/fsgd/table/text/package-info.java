/** Delimited UTF-8 text: where it is kept, how it splits into records and cells, and passes over it on several cores. */
@NullMarked
package io.fsgd.table.text;

import org.jspecify.annotations.NullMarked;
