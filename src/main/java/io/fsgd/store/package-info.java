/** The tables in PostgreSQL, in plain SQL. Internal to the service. */
@NullMarked
package io.fsgd.store;

import org.jspecify.annotations.NullMarked;
