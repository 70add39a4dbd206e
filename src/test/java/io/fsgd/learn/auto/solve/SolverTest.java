package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.kernel.Vectors.dot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Layouts;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.loss.Losses;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the fast solver to the {@link DenseOracle}. Distances are in chi-square: twice the excess of the objective, over
 * the dispersion. Sampling alone puts a fit about its effective number of coefficients from the truth.
 */
class SolverTest {
    private static final int UPDATES = 12;

    private final Random random = new Random(1);

    /** The change is added to the slope of one feature, so that later rows can disagree with earlier ones. */
    private RowBuffer rows(String loss, int count, double change) {
        return Layouts.rows(random, count, x -> {
            double z = Double.isNaN(x[1]) ? 0.8 : x[1];
            double eta = Math.sin(6 * x[0])
                    + (1 + change) * z
                    + x[2] % 2 * (x[0] - 0.5)
                    + Math.cos(2 * Math.PI * x[3]) / 2
                    - 0.5;
            return switch (loss) {
                case "squared" -> eta + random.nextGaussian() / 2;
                case "logistic" -> random.nextDouble() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
                case "poisson" -> poisson(Math.exp(eta));
                default -> Math.max(0, Math.min(Math.rint(1 + eta + random.nextGaussian()), 2));
            };
        });
    }

    private int poisson(double mean) {
        int events = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            events++;
        }
        return events;
    }

    private static Likelihood likelihood(String loss, RowBuffer rows) {
        return Likelihood.of(Losses.of(loss, null, null), rows, 0, rows.size(), Fence.OPEN);
    }

    private static Solution solve(String loss, RowBuffer rows, Fit start, History history, int updates) {
        Objective objective = new Objective(start.layout(), new Design(rows), likelihood(loss, rows), history, at -> 1);
        return Solver.solve(
                objective,
                start,
                new Constraints(new int[Layouts.INPUTS.size()], new double[0]),
                updates,
                false,
                Work.unbounded());
    }

    private static Solution solve(String loss, RowBuffer rows, Layout layout) {
        Fit start = Fit.none(layout, Losses.of(loss, null, null));
        return solve(
                loss,
                rows,
                loss.equals("multinomial") ? start.withOutputs(3, 0) : start,
                History.none(layout),
                UPDATES);
    }

    private static History summary(String loss, RowBuffer rows, Solution solution) {
        return History.none(solution.fit().layout())
                .plus(solution.fit(), solution.rows())
                .correlatedAs(new Design(rows), likelihood(loss, rows), solution.fit());
    }

    private static double distance(DenseOracle oracle, Fit fit, double[] exact, Fit at) {
        double excess = oracle.value(oracle.coefficientsOf(fit), at.variances()) - oracle.value(exact, at.variances());
        return 2 * excess / at.dispersion();
    }

    @ParameterizedTest
    @ValueSource(strings = {"squared", "logistic", "poisson", "multinomial"})
    void theCoefficientsMinimiseTheObjectiveAndTheirEffectiveNumberIsRight(String loss) {
        RowBuffer rows = rows(loss, 500, 0);
        Fit fit = solve(loss, rows, Layouts.of(rows, new Pair(0, 2))).fit();
        DenseOracle oracle = new DenseOracle(loss, rows, fit);

        double[] exact = oracle.minimiser(fit.variances());

        assertThat(distance(oracle, fit, exact, fit)).isBetween(-1e-6, 0.02 * fit.freedom());
        // Each class is counted as if the others were known, which overstates their joint freedom.
        assertThat(fit.freedom())
                .isCloseTo(
                        Arrays.stream(oracle.effective(exact, fit.variances())).sum(),
                        withinPercentage(fit.outputs() > 1 ? 50 : 10));
    }

    @Test
    void theVariancesLieNearAMaximumOfTheMarginalLikelihood() {
        RowBuffer rows = rows("squared", 500, 0);
        Fit fit = solve("squared", rows, Layouts.of(rows, new Pair(0, 2))).fit();
        DenseOracle oracle = new DenseOracle("squared", rows, fit);
        double reached = oracle.logMarginalLikelihood(fit.variances());

        // The learner draws the variances of a family together, so it stops a little short of the free maximum.
        assertThat(oracle.logMarginalLikelihood(oracle.climbed(fit.variances(), 30)) - reached)
                .isBetween(-1e-6, 4.0);
        for (double factor : new double[] {0.2, 5}) {
            double[] scaled = Arrays.stream(fit.variances())
                    .map(variance -> factor * variance)
                    .toArray();
            assertThat(oracle.logMarginalLikelihood(scaled)).isLessThan(reached);
        }
        assertThat(fit.dispersion()).isCloseTo(0.25, withinPercentage(15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"squared", "logistic", "poisson"})
    void aHistoryStandsInForItsRows(String loss) {
        RowBuffer earlier = rows(loss, 2000, 0);
        RowBuffer later = rows(loss, 2000, 0.4);
        RowBuffer all = earlier.plus(later);
        Solution first = solve(loss, earlier, Layouts.of(all));

        Fit fit = solve(loss, later, first.fit(), summary(loss, earlier, first), 0)
                .fit();

        DenseOracle oracle = new DenseOracle(loss, all, fit);
        double[] exact = oracle.minimiser(fit.variances());
        assertThat(distance(oracle, fit, exact, fit))
                .isLessThan(0.1 * fit.freedom())
                .isLessThan(0.05 * distance(oracle, first.fit(), exact, fit));
    }

    @Test
    void aHistorysCurvatureIsSymmetricAndIsThatOfItsRowsAlongTheFit() {
        RowBuffer rows = rows("squared", 2000, 0);
        Layout layout = Layouts.of(rows);
        Solution solution = solve("squared", rows, layout);
        Curvature curvature = summary("squared", rows, solution).curvature(0);
        double[] a = random.doubles(layout.cells(), -1, 1).toArray();
        double[] b = random.doubles(layout.cells(), -1, 1).toArray();
        double[] tables = solution.fit().tables()[0];
        double[] sums = new Design(rows).predict(layout, tables);

        assertThat(dot(a, curvature.multiply(b))).isCloseTo(dot(b, curvature.multiply(a)), within(1e-8));
        assertThat(dot(a, curvature.multiply(a))).isPositive();
        assertThat(dot(tables, curvature.multiply(tables))).isCloseTo(dot(sums, sums), withinPercentage(1));
    }
}
