package io.fsgd.learn.schedule;

import io.fsgd.learn.kernel.PortableMath;
import java.util.List;
import java.util.Map;

/**
 * The schedule for features that do not fill their range: step {@code a * i^(-(4s + 1) / (6s + 1))} and {@code
 * ceil(i^(1 / (6s + 1)))} terms.
 */
public record PolynomialSchedule(double a, double s) implements Schedule {

    public PolynomialSchedule {
        Constants.requireScale("a", a);
        Constants.requireSmoothness("learner.s", s);
        Constants.require(s > 0.5, "learner.s", s, "more than 0.5, below which this schedule need not converge");
    }

    @Override
    public Map<String, Object> constants() {
        return Constants.named(List.of("a", "s"), a, s);
    }

    @Override
    public double step(long i, int p) {
        return a * PortableMath.pow((double) i, -(4 * s + 1) / (6 * s + 1));
    }

    @Override
    public int terms(long i, int p, double s) {
        return Constants.ceiling(PortableMath.pow((double) i, 1 / (6 * s + 1)));
    }
}
