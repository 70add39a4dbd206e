/**
 * The truncated series that the paper's recursion steps: its basis functions, their growth and their coefficients' errors.
 *
 * <p>This package is internal: its types may change in any release.
 */
@NullMarked
package io.fsgd.learn.paper.series;

import org.jspecify.annotations.NullMarked;
