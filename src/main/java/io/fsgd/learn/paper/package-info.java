/** The learners of Chen and Klusowski's paper: F-SGD, F-SGD with Lepski's method, and Sieve-SGD. */
@NullMarked
package io.fsgd.learn.paper;

import org.jspecify.annotations.NullMarked;
