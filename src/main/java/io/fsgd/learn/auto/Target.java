package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.GammaLoss;
import io.fsgd.learn.loss.HuberLoss;
import io.fsgd.learn.loss.LogisticLoss;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.loss.PoissonLoss;
import io.fsgd.learn.loss.QuantileLoss;
import java.util.Arrays;

/**
 * What the sample says about the target before any feature is looked at.
 *
 * @param constant the best constant on the link scale
 * @param variance of the targets inside the fence, in their own units; 0 if they are all the same
 * @param spread a variance on the link scale that sizes the priors; always above 0
 */
record Target(Fence fence, double constant, double variance, double spread) {
    /** Targets and offsets are clamped to this, so that sums of their squares are finite. */
    static final double LIMIT = 1e100;

    static final Target UNKNOWN = new Target(Fence.OPEN, 0, 0, 1);

    private static final double MIN_VARIANCE = 1e-220;

    static Target of(Sample sample, Loss loss) {
        boolean linked = loss instanceof LogisticLoss || loss instanceof PoissonLoss || loss instanceof GammaLoss;
        double[] all = sample.sortedTargets(!linked);
        Fence fence = loss instanceof LogisticLoss ? Fence.OPEN : Fence.around(all);
        double[] inside = Arrays.stream(all).filter(y -> !fence.excludes(y)).toArray();
        int n = inside.length;
        boolean robust = loss instanceof HuberLoss || loss instanceof QuantileLoss;
        int trimmed = robust && inside[n / 10] < inside[n - 1 - n / 10] ? n / 10 : 0;
        double median = inside[n / 2];
        double mean = 0;
        double squares = 0;
        for (double y : inside) {
            double deviation = Math.max(inside[trimmed], Math.min(y, inside[n - 1 - trimmed])) - median;
            mean += deviation / n;
            squares += deviation * deviation / n;
        }
        double variance = squares - mean * mean > MIN_VARIANCE ? squares - mean * mean : 0;
        mean += median;
        if (loss instanceof LogisticLoss) {
            return new Target(fence, loss.link((mean * n + 0.5) / (n + 1)) - sample.meanOffset(), variance, 4);
        }
        if (linked) {
            double constant = PortableMath.log(mean > 0 ? mean : 0.5 / n) - sample.meanOffset();
            return new Target(fence, constant, variance, 1);
        }
        double constant = loss instanceof QuantileLoss quantile ? inside[(int) (quantile.quantile() * n)] : mean;
        return new Target(fence, constant, variance, variance > 0 ? variance : 1);
    }

    static Target restore(State state) {
        return new Target(
                Fence.restore(state),
                state.number("constant", -Fit.LIMIT, Fit.LIMIT),
                state.number("variance", 0, Fit.LIMIT),
                state.number("spread", MIN_VARIANCE, Fit.LIMIT));
    }

    static double clamped(double value) {
        return value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value;
    }

    State state() {
        State state =
                new State().put("constant", constant).put("variance", variance).put("spread", spread);
        fence.save(state);
        return state;
    }
}
