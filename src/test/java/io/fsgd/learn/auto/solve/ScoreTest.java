package io.fsgd.learn.auto.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreTest {
    private final Random random = new Random(1);

    /** Levels of 20 rows each. With an unevenness, the noise differs between levels, and the test is not told. */
    private Score score(int levels, double effects, double unevenness) {
        Score score = new Score();
        for (int level = 0; level < levels; level++) {
            double effect = effects * random.nextGaussian();
            double noise = Math.exp(unevenness * (random.nextGaussian() - unevenness));
            double sum = 0;
            double squares = 0;
            for (int row = 0; row < 20; row++) {
                double residual = effect + noise * random.nextGaussian();
                sum += residual;
                squares += residual * residual;
            }
            score.add(sum, squares, 20, 1, 1);
        }
        return score;
    }

    /** At the edge of its range, twice a log likelihood ratio is above 4 with probability 0.023. */
    @ParameterizedTest
    @CsvSource({"1, 0", "10, 0", "60, 0", "60, 0.7"})
    void noiseSeldomGivesEvidence(int levels, double unevenness) {
        assertThat(IntStream.range(0, 1500)
                        .filter(trial -> score(levels, 0, unevenness).evidence() > 2)
                        .count())
                .isLessThan(45);
    }

    @Test
    void realEffectsGiveEvidenceAndTheirVariance() {
        Score score = score(2000, 0.2, 0);

        assertThat(score.evidence()).isGreaterThan(50);
        assertThat(score.estimate()).isCloseTo(0.04, withinPercentage(20));
    }

    @Test
    void oneLargeErrorIsNoEvidence() {
        Score score = new Score();
        score.add(1000, 1000 * 1000, 1, 1, 1);

        assertThat(score.evidence()).isZero();
    }
}
