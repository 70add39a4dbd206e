/** A learner's state as stored bytes and as exported JSON. */
@NullMarked
package io.fsgd.store.codec;

import org.jspecify.annotations.NullMarked;
