/**
 * The tables in PostgreSQL. Models and snapshots are JPA entities; what every batch touches is plain SQL, to keep a
 * commit to few round trips.
 */
@NullMarked
package io.fsgd.store;

import org.jspecify.annotations.NullMarked;
