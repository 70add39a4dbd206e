/** What a learner remembers about the values of a feature. */
@NullMarked
package io.fsgd.learn.feature;

import org.jspecify.annotations.NullMarked;
