package io.fsgd.learn.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BasisTest {
    private static final int TERMS = 37;
    /** The midpoint rule on this many cells is exact for products of these terms, in every basis. */
    private static final int CELLS = 256;

    static List<Basis> bases() {
        return Bases.NAMES.stream().map(name -> Bases.named(name, "basis")).toList();
    }

    @ParameterizedTest
    @MethodSource("bases")
    void termsAreCentredAndOrthonormal(Basis basis) {
        double[][] products = new double[TERMS + 1][TERMS + 1];
        double[] values = new double[TERMS + 1];
        values[0] = 1;
        for (int cell = 0; cell < CELLS; cell++) {
            basis.evaluate((cell + 0.5) / CELLS, TERMS, values, 1, 1);
            for (int i = 0; i <= TERMS; i++) {
                for (int j = 0; j <= TERMS; j++) {
                    products[i][j] += values[i] * values[j] / CELLS;
                }
            }
        }
        for (int i = 0; i <= TERMS; i++) {
            double[] unit = new double[TERMS + 1];
            unit[i] = 1;
            assertThat(products[i]).containsExactly(unit, within(1e-12));
        }
    }

    @ParameterizedTest
    @MethodSource("bases")
    void squaresSumToAtMostTwiceTheirNumber(Basis basis) {
        for (int count = 0; count <= TERMS; count++) {
            double[] values = new double[count];
            for (int point = 0; point <= 100; point++) {
                basis.evaluate(point / 100.0, count, values, 0, 1);
                assertThat(Arrays.stream(values).map(v -> v * v).sum()).isLessThanOrEqualTo(2 * count + 1e-9);
            }
        }
    }

    @Test
    void theRecurrencesStayAccurateUpToTheLargestBasis() {
        double[] values = new double[10_000];
        for (double u : new double[] {0, 1e-5, 0.1234, 0.49999, 0.5, 0.99999, 1}) {
            new TrigonometricBasis().evaluate(u, values.length, values, 0, 1);
            assertThat(values[9_998]).isCloseTo(Math.sqrt(2) * Math.sin(2 * Math.PI * 5_000 * u), within(1e-6));
            assertThat(values[9_999]).isCloseTo(Math.sqrt(2) * Math.cos(2 * Math.PI * 5_000 * u), within(1e-6));
            new CosineBasis().evaluate(u, values.length, values, 0, 1);
            assertThat(values[9_999]).isCloseTo(Math.sqrt(2) * Math.cos(Math.PI * 10_000 * u), within(1e-6));
        }
    }

    @Test
    void productsComeInHyperbolicCrossOrder() {
        assertThat(first(10, 1, 1))
                .containsExactly(
                        "[][]",
                        "[0][1]",
                        "[1][1]",
                        "[0][2]",
                        "[1][2]",
                        "[0][3]",
                        "[1][3]",
                        "[0, 1][1, 1]",
                        "[0][4]",
                        "[1][4]");
    }

    @Test
    void aSmootherAxisGetsItsTermsLater() {
        assertThat(first(5, 2, 1)).containsExactly("[][]", "[1][1]", "[1][2]", "[0][1]", "[1][3]");
    }

    private static List<String> first(int count, double... weights) {
        return HyperbolicCross.first(count, weights).stream()
                .map(product -> Arrays.toString(product.axes()) + Arrays.toString(product.terms()))
                .toList();
    }
}
