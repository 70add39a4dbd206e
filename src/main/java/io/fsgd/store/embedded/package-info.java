/** The PostgreSQL server that the service runs itself when it is given no other. */
@NullMarked
package io.fsgd.store.embedded;

import org.jspecify.annotations.NullMarked;
