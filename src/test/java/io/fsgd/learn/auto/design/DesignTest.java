package io.fsgd.learn.auto.design;

import static io.fsgd.learn.kernel.Vectors.dot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.fitted.Knots;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The linear maps from coefficients to tables to rows, and from one layout to another. */
class DesignTest {
    private final Random random = new Random(1);
    private final RowBuffer rows = Layouts.rows(random, 600, row -> 0);
    private final Layout layout = Layouts.of(rows, new Pair(0, 1), new Pair(2, 3));

    private double[] noise(int length) {
        return random.doubles(length, -1, 1).toArray();
    }

    @Test
    void reducingIsTheTransposeOfExpandingInEveryBlock() {
        for (Layout.Placed placed : layout.blocks()) {
            Block block = placed.block();
            double[] coefficients = noise(block.size());
            double[] table = noise(layout.term(placed.term()).cells());
            double[] expanded = new double[table.length];
            double[] reduced = new double[coefficients.length];

            block.expand(coefficients, 0, expanded, 0);
            block.reduce(table, 0, reduced, 0);

            assertThat(dot(expanded, table)).as("%s", block.role()).isCloseTo(dot(coefficients, reduced), within(1e-9));
        }
        assertThat(layout.blocks())
                .extracting(placed -> placed.block().role())
                .contains(Role.FINE, Role.LEVELS, Role.SMOOTH_PAIR);
    }

    @Test
    void accumulatingIsTheTransposeOfPredicting() {
        Design design = new Design(rows);
        double[] tables = noise(layout.cells());
        double[] values = noise(rows.size());

        assertThat(dot(design.predict(layout, tables), values))
                .isCloseTo(dot(tables, design.accumulate(layout, values)), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 7})
    void severalOutputsAtOnceGiveWhatEachDoesAlone(int outputs) {
        Layout paired = Layouts.of(rows, new Pair(0, 1), new Pair(0, 2), new Pair(0, 3), new Pair(2, 3));
        Design design = new Design(rows)
                .pick(IntStream.range(0, rows.size()).filter(r -> r % 3 > 0).toArray());
        double[][] tables =
                Stream.generate(() -> noise(paired.cells())).limit(outputs).toArray(double[][]::new);
        double[][] values =
                Stream.generate(() -> noise(design.size())).limit(outputs).toArray(double[][]::new);

        double[][] sums = design.predict(paired, tables);
        double[][] accumulated = design.accumulate(paired, values);

        for (int k = 0; k < outputs; k++) {
            assertThat(sums[k]).containsExactly(design.predict(paired, tables[k]), within(1e-12));
            assertThat(accumulated[k]).containsExactly(design.accumulate(paired, values[k]), within(1e-12));
            assertThat(sums[k][2]).isCloseTo(new Design(rows).predict(paired, tables[k])[4], within(1e-12));
        }
    }

    @Test
    void aPairsTableOfProductsPredictsEachRowsProduct() {
        Term pair = layout.term(layout.pair(0));
        double[] tables = new double[layout.cells()];
        for (int i = 1; i < pair.height(); i++) {
            for (int j = 1; j < pair.width(); j++) {
                tables[layout.tableAt(layout.pair(0)) + i * pair.width() + j] =
                        pair.down().values()[i] * pair.across().values()[j];
            }
        }

        double[] predicted = new Design(rows).predict(layout, tables);

        for (int r = 0; r < rows.size(); r++) {
            double product = rows.column(0)[r] * rows.column(1)[r];
            assertThat(predicted[r]).isCloseTo(Double.isNaN(product) ? 0 : product, within(1e-9));
        }
    }

    @Test
    void addingAndReorderingPairsChangesNoPrediction() {
        Layout more = new Layout(layout.axes(), List.of(new Pair(0, 2), new Pair(2, 3), new Pair(0, 1)));
        Transfer transfer = new Transfer(layout, more);
        double[] coefficients = noise(layout.size());
        double[] variances = Layouts.allInUse(layout);
        Design design = new Design(rows);

        double[] carried = more.expand(transfer.coefficients(coefficients), transfer.variances(variances));

        assertThat(design.predict(more, carried))
                .containsExactly(design.predict(layout, layout.expand(coefficients, variances)), within(1e-9));
    }

    @Test
    void sumsCarriedToNewKnotsKeepTheirTotalAndTheirMean() {
        Layout finer = Layouts.of(rows.plus(Layouts.rows(random, 900, row -> 0)));
        double[] weights = random.doubles(rows.size()).toArray();
        int curve = Layout.curve(0);

        double[] sums = new Transfer(layout, finer).sums(new Design(rows).accumulate(layout, weights));

        double[] atNodes = Arrays.copyOfRange(sums, finer.tableAt(curve) + 1, finer.tableAt(curve + 1));
        double[] nodes = Arrays.copyOfRange(finer.axes().get(0).nodes().values(), 1, atNodes.length + 1);
        assertThat(Arrays.stream(atNodes).sum())
                .isCloseTo(Arrays.stream(weights).sum(), within(1e-9));
        assertThat(dot(atNodes, nodes))
                .isCloseTo(dot(weights, Arrays.copyOf(rows.column(0), rows.size())), within(1e-6));
    }

    @Test
    void aWarpPlacesSkewedValuesBetweenTheirRanksAndTheirSizes() {
        double[] values = random.doubles(4000).map(u -> -Math.log(u)).sorted().toArray();

        Warp warp = Warp.of(values, 0, Warp.MAX_KNOTS);

        Knots knots = warp.knots();
        assertThat(knots.values()).isSorted().startsWith(values[0]).endsWith(values[3999]);
        assertThat(warp.positions()).isSorted();
        assertThat(Arrays.stream(warp.mass()).sum()).isCloseTo(1, within(1e-9));
        // On the values' own scale, the median lies at less than a tenth of the range.
        for (int quartile = 1; quartile < 4; quartile++) {
            double value = values[1000 * quartile];
            assertThat(warp.positions()[(int) knots.place(value)])
                    .isCloseTo(0.6 * quartile / 4 + 0.4 * value / values[3999], within(0.06));
        }
    }

    @Test
    void valuesThatRepeatGetAKnotEach() {
        Warp warp = Warp.of(random.ints(4000, 0, 300).sorted().asDoubleStream().toArray(), 0, Warp.MAX_KNOTS);

        assertThat(warp.discrete()).isTrue();
        assertThat(warp.knots().count()).isEqualTo(300);
    }
}
