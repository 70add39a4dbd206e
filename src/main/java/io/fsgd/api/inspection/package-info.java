/** The routes that show what a model has learned and how well it predicts. */
@NullMarked
package io.fsgd.api.inspection;

import org.jspecify.annotations.NullMarked;
