/** What a model learns, as it is sent and once it is checked. Internal to the service. */
@NullMarked
package io.fsgd.model.definition;

import org.jspecify.annotations.NullMarked;
