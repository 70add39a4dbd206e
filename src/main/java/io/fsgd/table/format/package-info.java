/** From an upload in any form and encoding to delimited text with a known header. */
@NullMarked
package io.fsgd.table.format;

import org.jspecify.annotations.NullMarked;
