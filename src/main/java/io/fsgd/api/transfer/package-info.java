/** The routes that export and import a model. */
@NullMarked
package io.fsgd.api.transfer;

import org.jspecify.annotations.NullMarked;
