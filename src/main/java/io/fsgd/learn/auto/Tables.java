package io.fsgd.learn.auto;

import io.fsgd.learn.term.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A model's coefficients summed into one lookup table per term. Immutable.
 *
 * <p>Whatever a pair has in common along one of its axes is moved into that input's curve, and each curve's mean into
 * the intercept. So every term averages zero over the data seen, and a pair shows only what the curves cannot.
 */
final class Tables {
    final List<Curve> curves = new ArrayList<>();
    final List<Surface> surfaces = new ArrayList<>();
    final double intercept;

    Tables(Model model) {
        Layout layout = model.fit.layout;
        double[] coefficients = model.served();
        double[][] values = new double[layout.axes.length][];
        Set<String> taken = new HashSet<>();
        for (int a = 0; a < values.length; a++) {
            values[a] = sum(layout, a, coefficients);
            taken.add(model.inputs.get(a).name());
        }
        for (int p = 0; p < layout.pairs.size(); p++) {
            Pair pair = layout.pairs.get(p);
            List<String> features = List.of(
                    model.inputs.get(pair.first()).name(),
                    model.inputs.get(pair.second()).name());
            surfaces.add(new Surface(
                    Terms.claimName(features, taken, model.spec.offset()),
                    layout.patches.get(p),
                    coefficients,
                    model.fit.counts,
                    values[pair.first()],
                    values[pair.second()]));
        }
        double sum = coefficients[Layout.INTERCEPT];
        for (int a = 0; a < values.length; a++) {
            curves.add(new Curve(model, a, values[a]));
            sum += curves.get(a).mean;
        }
        intercept = sum;
    }

    /** An input's functions at each of its slots. */
    private static double[] sum(Layout layout, int input, double[] coefficients) {
        Axis axis = layout.axes[input];
        double[] values = new double[axis.slots()];
        for (int slot = 0; slot < values.length; slot++) {
            values[slot] = coefficients[layout.fineAt[input] + slot];
            if (!axis.hasLevels) {
                values[slot] += axis.smooth.value(coefficients, layout.smoothAt[input], slot);
            }
            if (layout.hasMiddle(input)) {
                values[slot] += axis.middle.value(coefficients, layout.middleAt[input], slot);
            }
        }
        return values;
    }
}
