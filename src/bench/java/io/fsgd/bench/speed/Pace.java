package io.fsgd.bench.speed;

/** How long some rows or requests took, by the clock and in processor time. */
record Pace(long count, long wallNanos, long cpuNanos) {

    double perSecond() {
        return 1e9 * (double) count / (double) wallNanos;
    }

    double perCpuSecond() {
        return 1e9 * (double) count / (double) cpuNanos;
    }
}
