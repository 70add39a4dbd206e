package io.fsgd.learn.metrics;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;

/**
 * The weighted mean of the target, net of its offset.
 *
 * <p>The least and the greatest value are held apart, and left out while they lie far beyond the range of the others.
 * One wild target would otherwise spoil the baseline for good, and make any model look perfect beside it.
 */
final class MeanBaseline implements Baseline {
    /** How many ranges of the other values away a value is wild. */
    private static final double WILD = 100;
    /** With fewer rows, the range of the others says too little. */
    private static final int ENOUGH = 16;

    private final Loss loss;
    private final boolean logLink;

    /** Under the log link, a row counts in proportion to this power of its exposure. */
    private final double exposurePower;

    private double sum;
    private double weight;
    private double low = LIMIT;
    private double high = -LIMIT;
    private double least;
    private double leastWeight;
    private double greatest;
    private double greatestWeight;

    MeanBaseline(Loss loss) {
        this.loss = loss;
        this.logLink = loss.linkFunction() == Link.LOG;
        this.exposurePower = 2 - loss.estimand().variancePower();
    }

    @Override
    public void add(double y, double rowWeight, double offset) {
        if (logLink && offset != 0) {
            double exposure = PortableMath.exp(offset);
            double scaled = rowWeight * (exposurePower == 1 ? exposure : PortableMath.exp(exposurePower * offset));
            take(Baseline.bounded(y / exposure), Math.min(Math.max(scaled, Double.MIN_NORMAL), Scorecard.MAX_WEIGHT));
        } else {
            take(Baseline.bounded(y - offset), rowWeight);
        }
    }

    private void take(double value, double valueWeight) {
        if (greatestWeight == 0 || value > greatest) {
            double displaced = greatest;
            double displacedWeight = greatestWeight;
            greatest = value;
            greatestWeight = valueWeight;
            value = displaced;
            valueWeight = displacedWeight;
        }
        if (leastWeight == 0 || value < least) {
            double displaced = least;
            double displacedWeight = leastWeight;
            least = value;
            leastWeight = valueWeight;
            value = displaced;
            valueWeight = displacedWeight;
        }
        if (valueWeight > 0) {
            sum += valueWeight * value;
            weight += valueWeight;
            if (value < low) {
                low = value;
            }
            if (value > high) {
                high = value;
            }
        }
    }

    @Override
    public double constant(long rows) {
        double reach = rows >= ENOUGH && high > low ? WILD * (high - low) : Double.POSITIVE_INFINITY;
        double below = least >= low - reach ? leastWeight : 0;
        double above = greatest <= high + reach ? greatestWeight : 0;
        double total = Math.max(weight + below + above, Double.MIN_VALUE);
        double mean = Baseline.bounded((sum + below * least + above * greatest) / total);
        // Counts that have all been zero get half an event, as their logarithm is not finite.
        return loss.link(logLink && mean == 0 ? 0.5 / (double) rows : mean);
    }

    @Override
    public double bestInHindsight() {
        double total = Math.max(weight + leastWeight + greatestWeight, Double.MIN_VALUE);
        return loss.link(Baseline.bounded((sum + leastWeight * least + greatestWeight * greatest) / total));
    }

    @Override
    public State state() {
        return new State()
                .put("sum", sum)
                .put("weight", weight)
                .put("range", new double[] {least, low, high, greatest})
                .put("leastWeight", leastWeight)
                .put("greatestWeight", greatestWeight);
    }

    @Override
    public void restore(State state) {
        sum = state.number("sum");
        weight = Scorecard.total(state, "weight");
        double[] range = state.numbers("range", 4);
        for (double value : range) {
            State.require(Math.abs(value) <= LIMIT, "range", "holds a number that is too large");
        }
        least = range[0];
        low = range[1];
        high = range[2];
        greatest = range[3];
        leastWeight = state.number("leastWeight");
        greatestWeight = state.number("greatestWeight");
        State.require(leastWeight >= 0 && leastWeight <= Scorecard.MAX_WEIGHT, "leastWeight", "is no weight");
        State.require(greatestWeight >= 0 && greatestWeight <= Scorecard.MAX_WEIGHT, "greatestWeight", "is no weight");
    }
}
