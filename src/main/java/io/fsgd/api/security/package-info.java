/** Who may call the service: holders of an API key or, with no keys, programs on this machine. */
@NullMarked
package io.fsgd.api.security;

import org.jspecify.annotations.NullMarked;
