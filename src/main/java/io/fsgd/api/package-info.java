/** The HTTP interface: routes, their contract, and errors as problem details. */
@NullMarked
package io.fsgd.api;

import org.jspecify.annotations.NullMarked;
