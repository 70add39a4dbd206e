package io.fsgd.learn.schedule;

import java.util.List;
import java.util.Map;

/**
 * The schedule for few features: step {@code a / i} and {@code floor(b * i^(1 / (2s + 1)))} terms per feature.
 *
 * <p>Only the basis size depends on the smoothness {@code s}, which is what lets Lepski's rule choose it online.
 */
public record FixedSchedule(double a, double b, double s) implements Schedule {

    public FixedSchedule {
        Constants.requireScale("a", a);
        Constants.requireScale("b", b);
        Constants.requireSmoothness("learner.s", s);
    }

    @Override
    public Map<String, Object> constants() {
        return Constants.named(List.of("a", "b", "s"), a, b, s);
    }

    @Override
    public double step(long i, int p) {
        return a / (double) i;
    }

    @Override
    public int terms(long i, int p, double s) {
        return Constants.floor(b * Constants.optimalSize(i, s));
    }
}
