/** The routes that create, list and delete models and their snapshots. Internal. */
@NullMarked
package io.fsgd.api.models;

import org.jspecify.annotations.NullMarked;
