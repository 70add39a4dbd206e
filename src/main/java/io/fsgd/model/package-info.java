/** What can be done with models, apart from HTTP: the transactions, and the copies in memory that predictions read. */
@NullMarked
package io.fsgd.model;

import org.jspecify.annotations.NullMarked;
