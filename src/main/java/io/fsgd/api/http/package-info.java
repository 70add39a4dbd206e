/** What all routes share: paths, request bodies, parameters, and errors as problem details. Internal. */
@NullMarked
package io.fsgd.api.http;

import org.jspecify.annotations.NullMarked;
