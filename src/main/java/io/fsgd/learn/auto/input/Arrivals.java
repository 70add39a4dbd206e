package io.fsgd.learn.auto.input;

import org.jspecify.annotations.Nullable;

/**
 * What a {@link RowBuffer} does not keep of the rows that have just joined it, and the metrics need.
 *
 * @param size how many rows joined
 * @param served for each of them, what was once served for it, or NaN
 * @param servedLabels the same for its class; empty unless there are several classes
 * @param weightless how many rows with no weight came before each, and last how many came after all
 */
@SuppressWarnings("ArrayRecordComponent")
public record Arrivals(int size, double[] served, @Nullable String[] servedLabels, int[] weightless) {}
