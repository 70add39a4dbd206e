/**
 * Trains one model on Apache Spark. {@link io.fsgd.spark.Train} is the job for {@code spark-submit}, and {@link
 * io.fsgd.spark.AdditiveEstimator} is the same as a stage of Spark ML. Both leave the work to {@code Trainer}.
 *
 * <p>Rows are read by the service's own rules, and learned by its own learner. This package only moves them.
 */
@NullMarked
package io.fsgd.spark;

import org.jspecify.annotations.NullMarked;
