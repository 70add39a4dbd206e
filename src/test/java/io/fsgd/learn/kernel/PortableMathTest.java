package io.fsgd.learn.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The reference is {@link StrictMath}. */
class PortableMathTest {

    @Test
    void expAndLogAreWithinFourUnitsInTheLastPlace() {
        assertThat(worst(-700, 700, x -> ulps(PortableMath.exp(x), StrictMath.exp(x))))
                .isLessThan(4);
        assertThat(worst(0.3, 3, x -> ulps(PortableMath.log(x), StrictMath.log(x))))
                .isLessThan(4);
        assertThat(worst(-740, 700, x -> ulps(PortableMath.log(Math.exp(x)), StrictMath.log(Math.exp(x)))))
                .isLessThan(4);
        assertThat(worst(-0.9, 2, x -> ulps(PortableMath.log1p(x), StrictMath.log1p(x))))
                .isLessThan(4);
    }

    @Test
    void sineAndCosineAreAccurateOverTheirWholeRange() {
        assertThat(worst(-0.5, 0.5, x -> PortableMath.sinPi(x) - StrictMath.sin(Math.PI * x)))
                .isLessThan(1e-15);
        assertThat(worst(-1, 1, x -> PortableMath.cosPi(x) - StrictMath.cos(Math.PI * x)))
                .isLessThan(1e-15);
    }

    @Test
    void expStaysFiniteAndAboveZero() {
        assertThat(PortableMath.exp(1e300)).isFinite().isGreaterThan(1e307);
        assertThat(PortableMath.exp(-1e300)).isPositive().isLessThan(1e-307);
        assertThat(PortableMath.exp(0)).isEqualTo(1);
        assertThat(PortableMath.log(1)).isZero();
    }

    private static double ulps(double actual, double expected) {
        return (actual - expected) / Math.ulp(expected);
    }

    private static double worst(double from, double to, DoubleUnaryOperator error) {
        return new SplittableRandom(1)
                .doubles(50_000, from, to)
                .map(error)
                .map(Math::abs)
                .max()
                .orElseThrow();
    }
}
