/** The routes that teach a model: observations and late labels. */
@NullMarked
package io.fsgd.api.training;

import org.jspecify.annotations.NullMarked;
