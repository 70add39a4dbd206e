/**
 * Watches the rows that any learner is given, for drift and for an order that flatters its metrics. This package is
 * internal: it is public only for the service's own use.
 */
@NullMarked
package io.fsgd.learn.watch;

import org.jspecify.annotations.NullMarked;
