/** Completes the OpenAPI document that is generated from the routes. */
@NullMarked
package io.fsgd.api.contract;

import org.jspecify.annotations.NullMarked;
