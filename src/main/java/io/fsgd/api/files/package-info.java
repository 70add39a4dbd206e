/** The routes that need no model: the preview of a file, and sample data. Internal. */
@NullMarked
package io.fsgd.api.files;

import org.jspecify.annotations.NullMarked;
