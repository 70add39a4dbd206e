/** Models in memory: how they are loaded, and the copies that readers use. Internal to the service. */
@NullMarked
package io.fsgd.model.cache;

import org.jspecify.annotations.NullMarked;
