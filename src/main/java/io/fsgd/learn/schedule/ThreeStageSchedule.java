package io.fsgd.learn.schedule;

import io.fsgd.learn.kernel.PortableMath;
import java.util.List;
import java.util.Map;

/**
 * The schedule whose error is optimal in the number of features {@code p} too.
 *
 * <ol>
 *   <li>Up to row {@code p / b} nothing is learned.
 *   <li>Up to row {@code p^(1 + 1 / (2s))}, which for a small {@code p} has passed, the step is {@code a1 / i}, with
 *       {@code ceil(b * i / p)} terms per feature.
 *   <li>From then on the step is {@code a2 / i}, with {@code ceil(b * i^(1 / (2s + 1)))} terms.
 * </ol>
 */
public record ThreeStageSchedule(double a1, double a2, double b, double s) implements Schedule {

    public ThreeStageSchedule {
        Constants.requireScale("a1", a1);
        Constants.requireScale("a2", a2);
        Constants.requireScale("b", b);
        Constants.requireSmoothness("learner.s", s);
    }

    @Override
    public Map<String, Object> constants() {
        return Constants.named(List.of("a1", "a2", "b", "s"), a1, a2, b, s);
    }

    @Override
    public double step(long i, int p) {
        return Constants.atMost(i, p / b) ? 0 : (beforeStageThree(i, p) ? a1 : a2) / (double) i;
    }

    @Override
    public int terms(long i, int p, double s) {
        if (Constants.atMost(i, p / b)) {
            return 0;
        }
        double size = Constants.optimalSize(i, s);
        // The minimum matters only for a feature smoother than the learner, whose basis would otherwise shrink.
        return Constants.ceiling(b * (beforeStageThree(i, p) ? Math.min((double) i / p, size) : size));
    }

    private boolean beforeStageThree(long i, int p) {
        boolean plainlyPast = s >= 0.5 && i > (long) p * p;
        return !plainlyPast && Constants.atMost(i, PortableMath.pow(p, 1 + 1 / (2 * s)));
    }
}
