package io.fsgd.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.learn.Component;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.Trials.Feed;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A 95% band promises its coverage on average over the data and over repeated samples (Nychka, 1988), so that is what is
 * measured. The figures are printed for the manual.
 */
class BandCoverageTest {
    private static final List<DoubleUnaryOperator> CURVES = List.of(
            x -> 0.8 * Math.sin(2 * Math.PI * x),
            x -> 1.5 * x - 0.75,
            x -> Math.exp(-50 * (x - 0.4) * (x - 0.4)),
            x -> -2 * (x - 0.5) * (x - 0.5));

    private final Random random = new Random(Long.getLong("fsgd.seed", 1));

    /** With a shared part of 0.75, the features are correlated by 0.9. */
    @ParameterizedTest
    @CsvSource({
        "SQUARED, 400, 40, 0", "SQUARED, 2000, 30, 0.75", "SQUARED, 30000, 16, 0", "SQUARED, 30000, 16, 0.75",
        "LOGISTIC, 2000, 30, 0", "LOGISTIC, 30000, 16, 0.75", "POISSON, 1000, 30, 0.75", "POISSON, 30000, 16, 0"
    })
    void bandsCoverTheTrueCurves(Family family, int count, int runs, double shared) {
        ModelSpec spec = Trials.spec(family.loss(), Trials.numbered(CURVES.size()));
        Supplier<double[]> features = () -> {
            double common = shared * random.nextDouble();
            return random.doubles(CURVES.size())
                    .map(u -> common + (1 - shared) * u)
                    .toArray();
        };
        double covered = 0;
        for (int run = 0; run < runs; run++) {
            List<double[]> rows = family.rows(random, count, features, BandCoverageTest::truth);
            Learner learner = Feed.ONE_FILE.train(spec, rows);
            for (int k = 0; k < CURVES.size(); k++) {
                covered += coverage(Trials.component(learner, "x" + k), k, rows) / runs / CURVES.size();
            }
        }
        System.out.printf(
                "95%% bands cover %.3f: %s, %d rows, a shared part of %.2f%n", covered, family, count, shared);
        assertThat(covered).isBetween(0.92, 0.98);
    }

    private static double truth(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(k -> CURVES.get(k).applyAsDouble(x[k]))
                .sum();
    }

    /** The share of the rows at which the band holds the true curve, centred over those rows. */
    private static double coverage(Component curve, int k, List<double[]> rows) {
        double mean = rows.stream()
                .mapToDouble(row -> CURVES.get(k).applyAsDouble(row[k]))
                .average()
                .orElseThrow();
        double covered = 0;
        for (int i = 0; i < curve.y().length; i++) {
            double truth = CURVES.get(k).applyAsDouble((double) curve.x().get(i)) - mean;
            covered += curve.lower()[i] <= truth && truth <= curve.upper()[i] ? curve.share()[i] : 0;
        }
        return covered;
    }
}
