/** The way of a batch, from its bytes to a durable commit. Internal to the service. */
@NullMarked
package io.fsgd.model.training;

import org.jspecify.annotations.NullMarked;
