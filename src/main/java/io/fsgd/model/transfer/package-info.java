/** Moves whole models out and in. Internal to the service. */
@NullMarked
package io.fsgd.model.transfer;

import org.jspecify.annotations.NullMarked;
