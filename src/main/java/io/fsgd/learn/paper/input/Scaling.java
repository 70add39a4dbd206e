package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.HuberLoss;
import io.fsgd.learn.loss.Loss;
import java.util.Arrays;

/**
 * How a table's own units relate to those that the paper assumes: features in [0, 1], and a target that is centred
 * and has a spread of about 1.
 *
 * <p>The recursion is linear in the target's unit, so the target itself is left as it is. The intercept starts at the
 * centre, and the step takes a factor. Coefficients therefore stay in the target's own units.
 *
 * @param min for each feature, the value that maps to 0
 * @param max for each feature, the value that maps to 1
 * @param centre the constant with the least loss, on the link scale
 * @param spread the typical distance of a target from the centre, on the link scale
 * @param stepFactor one over the loss's curvature at the centre, which is 1 for the squared loss
 */
@SuppressWarnings("ArrayRecordComponent")
public record Scaling(double[] min, double[] max, double centre, double spread, double stepFactor) {
    /** Sizes stay between this and its inverse, so that their squares and products are finite. */
    static final double LIMIT = 1e100;

    /** The paper's own assumptions, for this many features. */
    public static Scaling none(int features) {
        double[] ones = new double[features];
        Arrays.fill(ones, 1);
        return new Scaling(new double[features], ones, 0, 1, 1);
    }

    public static Scaling restore(State state, int features) {
        Scaling scaling = new Scaling(
                state.numbers("min", features),
                state.numbers("max", features),
                state.number("centre", -LIMIT, LIMIT),
                state.number("spread", 1 / LIMIT, LIMIT),
                state.number("stepFactor", 1 / LIMIT, LIMIT));
        for (int f = 0; f < features; f++) {
            double width = scaling.max[f] - scaling.min[f];
            State.require(width > 0 && Double.isFinite(width), "min", "and 'max' do not give a finite range");
        }
        return scaling;
    }

    /** The loss in the target's units. */
    public Loss fit(Loss loss) {
        return fit(loss, spread);
    }

    /** Huber's threshold is the only constant of a loss that has a unit. If it is left open, it is one spread. */
    static Loss fit(Loss loss, double spread) {
        return loss.withFixedConstants().equals(loss) ? loss : new HuberLoss(spread);
    }

    public State state() {
        return new State()
                .put("min", min)
                .put("max", max)
                .put("centre", centre)
                .put("spread", spread)
                .put("stepFactor", stepFactor);
    }
}
