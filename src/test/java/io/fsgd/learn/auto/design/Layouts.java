package io.fsgd.learn.auto.design;

import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.fitted.Input;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Generated rows with every kind of input, and the layouts that the learner would give them. */
public final class Layouts {
    /** The second is correlated with the first by 0.7, and is sometimes missing. */
    public static final List<Input> INPUTS = Input.of(List.of(
            Feature.of("x", FeatureType.NUMERIC),
            Feature.of("z", FeatureType.NUMERIC),
            Feature.of("kind", FeatureType.CATEGORICAL),
            Feature.cyclic("turn", 1)));

    private static final int LEVELS = 5;

    private Layouts() {}

    public static RowBuffer rows(Random random, int count, ToDoubleFunction<double[]> target) {
        RowBuffer rows = new RowBuffer(INPUTS.size());
        for (int r = 0; r < count; r++) {
            double[] row = new double[INPUTS.size() + RowBuffer.EXTRA];
            row[0] = random.nextDouble();
            row[1] = random.nextInt(10) == 0 ? Double.NaN : (row[0] + random.nextDouble()) / 2;
            row[2] = Input.FIRST_LEVEL + random.nextInt(LEVELS);
            row[3] = random.nextDouble();
            row[INPUTS.size() + RowBuffer.TARGET] = target.applyAsDouble(row);
            row[INPUTS.size() + RowBuffer.WEIGHT] = 1;
            row[INPUTS.size() + RowBuffer.FREQUENCY] = 1;
            rows.add(row);
        }
        return rows;
    }

    public static Layout of(RowBuffer rows, Pair... pairs) {
        List<Axis> axes = new Axes(new RowBuffer(INPUTS.size()), rows, false, true)
                .after(INPUTS.stream().map(Axis::empty).toList(), new int[] {0, 0, Input.FIRST_LEVEL + LEVELS, 0});
        return new Layout(axes, List.of(pairs));
    }

    /** Variances that put every block in use. */
    public static double[] allInUse(Layout layout) {
        double[] variances = new double[layout.blocks().size()];
        Arrays.fill(variances, 1);
        return variances;
    }
}
