package io.fsgd.learn.auto.step;

import io.fsgd.learn.auto.design.Basis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Functions;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Nodes;
import io.fsgd.learn.auto.design.Role;
import io.fsgd.learn.auto.design.Term;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.solve.Fit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The functions in use that are not zero at one row: their numbers, their values and their prior variances.
 *
 * <p>A level that came after the fit has no place in its layout, so it is numbered past the layout's end.
 */
final class BasisRow {
    /** Smooth functions with less signal than this for their noise would hardly move, and are left out. */
    private static final double NEGLIGIBLE_SIGNAL = 0.1;

    int size;
    int[] numbers = new int[64];
    double[] values = new double[64];
    /** In units of the dispersion. */
    double[] variances = new double[64];

    private final double[] used;
    private final Layout layout;
    private final Side down = new Side();
    private final Side across = new Side();

    /** The functions of one basis at one place. */
    private static final class Side {
        int size;
        final int[] functions = new int[32];
        final double[] values = new double[32];

        void set(Basis basis, Nodes.@Nullable Places places, int row) {
            int node = places == null ? 0 : places.nodes()[row];
            double[] fractions = places == null ? null : places.fractions();
            double fraction = fractions == null ? 0 : fractions[row];
            int width = basis.width();
            size = width;
            if (basis instanceof Functions smooth) {
                for (int entry = 0; entry < width; entry++) {
                    double low = smooth.value(node, entry);
                    functions[entry] = entry;
                    values[entry] = fraction == 0 ? low : low + fraction * (smooth.value(node + 1, entry) - low);
                }
                return;
            }
            for (int entry = 0; entry < width; entry++) {
                functions[entry] = basis.function(node, entry);
                values[entry] = (1 - fraction) * basis.value(node, entry);
            }
            for (int entry = 0; entry < width && fraction != 0; entry++) {
                int function = basis.function(node + 1, entry);
                int at = 0;
                while (at < size && functions[at] != function) {
                    at++;
                }
                if (at == size) {
                    functions[size] = function;
                    values[size++] = 0;
                }
                values[at] += fraction * basis.value(node + 1, entry);
            }
        }
    }

    BasisRow(Fit fit) {
        layout = fit.layout();
        used = fit.variances().clone();
        for (Layout.Placed placed : layout.blocks()) {
            boolean smooth =
                    placed.block().role() == Role.SLOW || placed.block().role() == Role.FAST;
            double information = Arrays.stream(fit.information())
                    .mapToDouble(own -> own[placed.at()])
                    .max()
                    .orElse(0);
            used[placed.number()] *= smooth && used[placed.number()] * information < NEGLIGIBLE_SIGNAL ? 0 : 1;
        }
    }

    /** The number of a level's function, for a slot that the layout does not have. */
    static int ofNewLevel(Layout layout, int input, int slot) {
        int later = slot - layout.axes().get(input).nodes().size();
        return layout.size() + later * layout.axes().size() + input;
    }

    /** Evaluates the basis at a row of a design, which is this row of a buffer. */
    void evaluate(Design design, int row, RowBuffer rows, int inBuffer) {
        size = 0;
        add(0, 1, Double.POSITIVE_INFINITY);
        for (int t = 1; t < layout.terms(); t++) {
            Term term = layout.term(t);
            Nodes.Places downPlaces = places(design, term.downInput(), term.down());
            Nodes.Places acrossPlaces = places(design, term.acrossInput(), term.across());
            int input = term.acrossInput();
            int slot = downPlaces == null && layout.axes().get(input).input().hasLevels()
                    ? (int) rows.column(input)[inBuffer]
                    : 0;
            for (Layout.Placed placed : layout.blocksOf(t)) {
                double variance = used[placed.number()];
                if (variance > 0 && slot >= term.width()) {
                    add(ofNewLevel(layout, input, slot), 1, variance);
                } else if (variance > 0) {
                    down.set(placed.block().down(), downPlaces, row);
                    across.set(placed.block().across(), acrossPlaces, row);
                    addProducts(placed, variance);
                }
            }
        }
    }

    double dot(SparseVector coefficients) {
        double sum = 0;
        for (int e = 0; e < size; e++) {
            sum += values[e] * coefficients.get(numbers[e]);
        }
        return sum;
    }

    private void addProducts(Layout.Placed placed, double variance) {
        int width = placed.block().across().size();
        for (int i = 0; i < down.size; i++) {
            for (int j = 0; j < across.size; j++) {
                int number = placed.at() + down.functions[i] * width + across.functions[j];
                double value = down.values[i] * across.values[j];
                if (value != 0) {
                    add(number, value, variance * layout.shape(number));
                }
            }
        }
    }

    private void add(int number, double value, double variance) {
        if (size == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
            variances = Arrays.copyOf(variances, 2 * size);
        }
        numbers[size] = number;
        values[size] = value;
        variances[size++] = variance;
    }

    private static Nodes.@Nullable Places places(Design design, int input, @Nullable Nodes nodes) {
        return nodes == null ? null : design.places(input, nodes);
    }
}
