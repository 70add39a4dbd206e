package io.fsgd.bench.paper;

import java.util.function.ToDoubleFunction;

/** A fitted function of a row, and the bytes that its method must hold to take in another row. */
record Estimate(ToDoubleFunction<double[]> function, long bytes) {}
