package io.fsgd.learn.auto;

import io.fsgd.learn.Rows;
import io.fsgd.learn.feature.Levels;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Gathers the warnings of one batch. Its extremes are held against the fences as they stand at its end, so a wild
 * value is named even if it came first.
 */
final class BatchNotes {
    private final Model model;
    private double leastTarget = Double.POSITIVE_INFINITY;
    private double greatestTarget = Double.NEGATIVE_INFINITY;

    BatchNotes(Model model, Rows rows) {
        this.model = model;
        for (int a : model.categorical) {
            model.books[a].open(rows.levels(model.inputs.get(a).feature()));
        }
        for (int a : model.continuous) {
            model.ranges[a].open();
        }
    }

    void target(double y, double offset) {
        double value = model.response.fenceable(y, offset);
        leastTarget = value < leastTarget ? value : leastTarget;
        greatestTarget = value > greatestTarget ? value : greatestTarget;
    }

    List<String> close() {
        Set<String> warnings = new LinkedHashSet<>();
        String lessOffset = model.spec.offset() == null || model.response.linked() ? "" : " (less its offset)";
        for (double y : wild(leastTarget, greatestTarget, model.response.target.fence(), Target.LIMIT)) {
            warnings.add(
                    "The target " + Words.number(y) + lessOffset + " lies far outside all others. It was taken for an"
                            + " outlier, and moved the model no more than an ordinary large error would.");
        }
        for (int a : model.continuous) {
            Input input = model.inputs.get(a);
            Range range = model.ranges[a];
            for (double x : wild(range.lowestStray, range.highestStray, range.fence, Knots.LIMIT)) {
                warnings.add("Feature '" + input.name() + "' has the value " + input.show(x) + ", far outside all"
                        + " others. It was learned as the nearest ordinary value.");
            }
        }
        for (int a : model.categorical) {
            if (model.books[a].overflow > 0) {
                warnings.add(Levels.overflow(model.inputs.get(a).name(), model.books[a].overflow));
            }
            model.books[a].close();
        }
        return new ArrayList<>(warnings);
    }

    private static List<Double> wild(double least, double greatest, Fence fence, double limit) {
        List<Double> wild = new ArrayList<>();
        if (least < Math.max(fence.low(), -limit)) {
            wild.add(least);
        }
        if (greatest > Math.min(fence.high(), limit)) {
            wild.add(greatest);
        }
        return wild;
    }
}
