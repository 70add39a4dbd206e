/** Creates, lists and deletes models and their snapshots. Internal to the service. */
@NullMarked
package io.fsgd.model.catalog;

import org.jspecify.annotations.NullMarked;
