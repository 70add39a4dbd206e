/** Predicted rows that wait for their targets. Internal to the service. */
@NullMarked
package io.fsgd.model.labels;

import org.jspecify.annotations.NullMarked;
