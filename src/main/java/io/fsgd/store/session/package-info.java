/** Keeps the database's sessions healthy through frozen replicas, failovers and poolers. Internal to the service. */
@NullMarked
package io.fsgd.store.session;

import org.jspecify.annotations.NullMarked;
