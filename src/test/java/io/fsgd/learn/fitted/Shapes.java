package io.fsgd.learn.fitted;

import io.fsgd.learn.Prediction;
import io.fsgd.learn.Streams;
import io.fsgd.learn.interval.Intervals;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Tables made by hand, on evenly spaced knots from 0 to 1 or on the levels L0, L1 and so on. */
final class Shapes {
    private Shapes() {}

    /** A curve of uniform data, none of it missing. */
    static Curve curve(Input input, int knots, DoubleUnaryOperator effect) {
        double[] x =
                IntStream.range(0, knots).mapToDouble(k -> k / (knots - 1.0)).toArray();
        double[] positions = new double[knots + 2];
        System.arraycopy(x, 0, positions, 1, knots);
        positions[knots + 1] = 1;
        double[] values = new double[knots + 1];
        double[] counts = new double[knots + 1];
        for (int slot = 1; slot <= knots; slot++) {
            values[slot] = effect.applyAsDouble(x[slot - 1]);
            counts[slot] = slot == 1 || slot == knots ? 0.5 : 1;
        }
        Scale scale = Scale.ofKnots(input, new Knots(x, 0), positions, false, 0, 1);
        return new Curve(scale, values, new double[knots + 1], counts);
    }

    /** A category with no effect, whose levels have these counts. */
    static Curve levels(Input input, double... counts) {
        LevelNames names = LevelNames.of(
                IntStream.range(0, counts.length).mapToObj(n -> "L" + n).toList());
        double[] bySlot = new double[Input.FIRST_LEVEL + counts.length];
        System.arraycopy(counts, 0, bySlot, Input.FIRST_LEVEL, counts.length);
        return new Curve(Scale.ofLevels(input, names), new double[bySlot.length], new double[bySlot.length], bySlot);
    }

    /** A pair of independent inputs, with a node at each level, or at one knot in {@code step}. */
    static Surface pair(List<Curve> curves, int first, int second, int step, DoubleBinaryOperator effect) {
        Side down = side(curves.get(first), step);
        Side across = side(curves.get(second), step);
        int width = across.grid.nodes();
        double[] values = new double[down.grid.nodes() * width];
        double[] counts = new double[values.length];
        Arrays.setAll(values, cell -> effect.applyAsDouble(down.at[cell / width], across.at[cell % width]));
        Arrays.setAll(counts, cell -> down.shares[cell / width] * across.shares[cell % width]);
        return new Surface(first, second, down.grid, across.grid, values, counts);
    }

    static FittedPredictor predictor(Fitted fitted) {
        int inputs = fitted.first().curves().size();
        return new FittedPredictor(
                () -> fitted, fitted.bytes(), () -> new Intervals(fitted.spec().loss(), inputs, 1000).calibration());
    }

    static Prediction predict(Fitted fitted, double... x) {
        return predictor(fitted)
                .open(Streams.rows(List.of(Streams.row(Double.NaN, x))), null)
                .predict(0);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Side(Grid grid, double[] at, double[] shares) {}

    private static Side side(Curve curve, int step) {
        Scale scale = curve.scale();
        boolean levels = curve.input().hasLevels();
        int[] slots = IntStream.range(0, scale.slots())
                .filter(slot -> levels || slot == 0 || (slot - 1) % step == 0)
                .toArray();
        Grid grid = levels ? Grid.ofLevels(slots, slots.length) : Grid.ofKnots(scale.positions(), 0, slots);
        double[] shares = new double[slots.length];
        for (int slot = 0; slot < scale.slots(); slot++) {
            shares[grid.low(slot)] += (1 - grid.from(slot)) * curve.share(slot);
            shares[grid.high(slot)] += grid.from(slot) * curve.share(slot);
        }
        double[] at = Arrays.stream(slots)
                .mapToDouble(slot ->
                        levels ? slot - Input.FIRST_LEVEL : scale.knots().at(slot))
                .toArray();
        return new Side(grid, at, shares);
    }
}
