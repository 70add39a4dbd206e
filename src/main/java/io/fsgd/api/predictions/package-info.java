/** The routes that predict, and the forms of their answers. */
@NullMarked
package io.fsgd.api.predictions;

import org.jspecify.annotations.NullMarked;
