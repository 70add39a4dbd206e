package io.fsgd.learn.auto;

import io.fsgd.learn.Extrapolation;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.design.Axes;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Nodes;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.auto.input.Vocabulary;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.step.Steps;
import io.fsgd.learn.fitted.Additive;
import io.fsgd.learn.fitted.Curve;
import io.fsgd.learn.fitted.Fitted;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.Monotone;
import io.fsgd.learn.fitted.Outlooks;
import io.fsgd.learn.fitted.Support;
import io.fsgd.learn.fitted.Surface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A learner as it stood after one batch, which is cheap to take and can be turned into a {@link Fitted} later, on any
 * thread. It holds no training row.
 *
 * @param layout that of the last solve
 * @param counts the weight at each of its nodes of the rows up to that solve
 */
@SuppressWarnings("ArrayRecordComponent")
record Snapshot(
        ModelSpec spec,
        Vocabulary vocabulary,
        Layout layout,
        double[] counts,
        Support support,
        Steps steps,
        @Nullable Outlooks outlooks) {

    /** From the last solve's layout to one that has a slot for every level so far. */
    Transfer toAllLevels() {

        return Axes.toAllLevels(layout, vocabulary.slots());
    }

    /** The weight of all rows at each node, after {@link #toAllLevels}. */
    double[] counts(Transfer transfer) {
        return steps.addCounts(transfer.to(), transfer.sums(counts));
    }

    Fitted fitted() {
        Transfer transfer = toAllLevels();
        Fit fit = steps.applied(transfer);
        double[] counts = counts(transfer);
        List<Additive> outputs = IntStream.range(0, fit.outputs())
                .mapToObj(k -> Monotone.project(spec, additive(fit, k, counts)))
                .toList();
        return new Fitted(spec, outputs, vocabulary.classes(), support, outlooks);
    }

    private Additive additive(Fit fit, int output, double[] counts) {
        Layout layout = fit.layout();
        double[] tables = fit.tables()[output];
        List<Curve> curves = new ArrayList<>();
        for (int a = 0; a < layout.axes().size(); a++) {
            Axis axis = layout.axes().get(a);
            int at = layout.tableAt(Layout.curve(a));
            int slots = axis.nodes().distinct();
            double[] own = new double[slots];
            for (int node = 0; node < axis.nodes().size(); node++) {
                own[axis.nodes().original(node)] += counts[at + node];
            }
            double[] errors = Arrays.copyOfRange(fit.errors()[output], at, at + slots);
            if (axis.input().isFixed()) {
                // Only a missing value's effect is learned.
                Arrays.fill(errors, Input.MISSING + 1, slots, 0);
            }
            Curve curve = new Curve(
                    axis.scale(vocabulary.levels(a)), Arrays.copyOfRange(tables, at, at + slots), errors, own);
            boolean linear = spec.features().get(axis.input().feature()).extrapolate() == Extrapolation.LINEAR;
            curves.add(linear && axis.input().isOnALine() ? curve.withSlopes(EndSlopes.of(curve)) : curve);
        }
        List<Surface> surfaces = IntStream.range(0, layout.pairs().size())
                .mapToObj(p -> surface(layout, p, tables, counts))
                .toList();
        return Additive.centred(tables[0], curves, surfaces);
    }

    private static Surface surface(Layout layout, int number, double[] tables, double[] counts) {
        Pair pair = layout.pairs().get(number);
        Axis first = layout.axes().get(pair.first());
        Axis second = layout.axes().get(pair.second());
        Nodes down = first.pairNodes();
        Nodes across = second.pairNodes();
        double[] values = new double[down.distinct() * across.distinct()];
        double[] own = new double[values.length];
        for (int i = 0, at = layout.tableAt(layout.pair(number)); i < down.size(); i++) {
            for (int j = 0; j < across.size(); j++, at++) {
                int cell = down.original(i) * across.distinct() + across.original(j);
                values[cell] = i < down.distinct() && j < across.distinct() ? tables[at] : values[cell];
                own[cell] += counts[at];
            }
        }
        return new Surface(
                pair.first(),
                pair.second(),
                down.grid(first.warp().knots()),
                across.grid(second.warp().knots()),
                values,
                own);
    }
}
