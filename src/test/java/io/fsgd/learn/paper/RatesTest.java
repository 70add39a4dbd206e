package io.fsgd.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.paper.Simulation.Design;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's experiments in small. The reference errors come from an independent implementation. */
class RatesTest {
    private static final String THREE_STAGE = "type=fsgd schedule=three-stage a1=1 a2=5 b=0.5";

    @ParameterizedTest
    @CsvSource({
        "type=fsgd a=1 b=0.5, 5, UNIFORM, 3.6e-5, 1.7e-6",
        THREE_STAGE + ", 30, UNIFORM, 1.3e-5, 3.0e-6",
        "type=fsgd a=3 b=1, 1, UNIFORM, 1.6e-7, 2.7e-8",
        "type=fsgd a=3 b=0.8, 1, MIDDLE, 1.3e-5, 2.1e-6",
        "type=sieve a=3 omega=2 growth=0.21, 1, UNIFORM, 2.0e-7, 1.8e-8",
        "type=lepski a=4 b=2, 1, MIDDLE, 1.4e-5, 1.8e-6"
    })
    void errorsAreWithinAFactorOfTwoOfTheReference(String settings, int p, Design design, double early, double late) {
        double[] errors = new Simulation(settings, p, design).errors(p > 5 ? 2 : 10, 10_000, 100_000);

        assertThat(errors[0]).isBetween(early / 2, early * 2);
        assertThat(errors[1]).isBetween(late / 2, late * 2);
    }

    @ParameterizedTest
    @CsvSource({"type=fsgd a=0.3 b=1", "type=fsgd a=3 b=1 s=4", "type=fsgd a=3 b=1 s=0.8"})
    void aWrongScheduleWouldNotPass(String settings) {
        assertThat(new Simulation(settings, 1, Design.UNIFORM).errors(2, 100_000)[0])
                .isGreaterThan(2 * 2.7e-8);
    }

    @Test
    void theThreeStageErrorGrowsAboutLinearlyWithTheFeatures() {
        double few = new Simulation(THREE_STAGE, 20, Design.UNIFORM).errors(2, 50_000)[0];
        double many = new Simulation(THREE_STAGE, 60, Design.UNIFORM).errors(2, 50_000)[0];

        assertThat(Math.log(many / few) / Math.log(3)).isBetween(0.7, 1.3);
    }

    @Test
    void thePolynomialScheduleConvergesOnPartialSupport() {
        double[] errors = new Simulation("type=fsgd schedule=polynomial", 1, Design.MIDDLE).errors(10, 1_000, 100_000);

        assertThat(errors[1]).isLessThan(errors[0] / 10);
    }
}
