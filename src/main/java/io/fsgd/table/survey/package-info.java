/** What only a whole column can tell: its type, and how it writes numbers and dates. */
@NullMarked
package io.fsgd.table.survey;

import org.jspecify.annotations.NullMarked;
