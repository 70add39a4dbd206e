package io.fsgd.learn.schedule;

import io.fsgd.learn.kernel.PortableMath;
import java.util.List;
import java.util.Map;

/**
 * Sieve-SGD (Zhang and Simon, 2022): step {@code a * i^(-1 / (2s + 1))}, times {@code j^(-2 * omega)} for term {@code
 * j}, with {@code floor(b * i^growth)} terms and Polyak averaging.
 */
public record SieveSchedule(double a, double b, double s, double omega, double growth) implements Schedule {

    public SieveSchedule {
        Constants.requireScale("a", a);
        Constants.requireScale("b", b);
        Constants.requireSmoothness("learner.s", s);
        Constants.require(
                omega > 0.5 && omega <= 100,
                "learner.omega",
                omega,
                "more than 0.5, so that the terms' rates have a finite sum, and at most 100");
        Constants.require(growth > 0 && growth < 1, "learner.growth", growth, "a number between 0 and 1, such as 0.21");
    }

    @Override
    public Map<String, Object> constants() {
        return Constants.named(List.of("a", "b", "s", "omega", "growth"), a, b, s, omega, growth);
    }

    @Override
    public double step(long i, int p) {
        return a / Constants.optimalSize(i, s);
    }

    @Override
    public int terms(long i, int p, double s) {
        return Constants.floor(b * PortableMath.pow((double) i, growth));
    }

    @Override
    public double rate(int j) {
        return PortableMath.pow(j, -2 * omega);
    }

    @Override
    public boolean averaged() {
        return true;
    }
}
