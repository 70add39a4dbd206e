/** Components drawn as an image, for reports. */
@NullMarked
package io.fsgd.api.svg;

import org.jspecify.annotations.NullMarked;
