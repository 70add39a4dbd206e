/**
 * What a paper learner has learned, as an immutable copy that predicts and draws its terms.
 *
 * <p>This package is internal: its types may change in any release.
 */
@NullMarked
package io.fsgd.learn.paper.answer;

import org.jspecify.annotations.NullMarked;
