package io.fsgd.learn.forecast;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How much of each state lasts, and how large the errors are, by the <em>lead</em>: how many steps a row lies after the
 * latest of its series. Leads come in buckets: 0, 1, 2, 3 to 4, 5 to 8 and so on, between whose middles all is linear.
 * Immutable.
 *
 * <p>Each bucket's weights minimise the loss of a backtest's cases, under a normal prior around the weights of the bucket
 * before. So a shock fades with the lead and a shift stays, as far as the past says that they do.
 *
 * @param weights by bucket and predictor
 * @param spreads by bucket, the size of the errors as a multiple of that one step ahead
 * @param tested how many of the first buckets rest on cases
 * @param loss the mean loss one step ahead
 * @param cases how many the first bucket that has any rests on
 */
@SuppressWarnings("ArrayRecordComponent")
record Blend(double[][] weights, double[] spreads, int tested, double loss, int cases) {
    static final int BUCKETS = 20;

    /** Before there are cases, slow levels are taken to last and fast ones to pass. */
    private static final double[] FIRST_WEIGHTS = firstWeights();

    static final Blend UNTESTED = fitted(List.of(), null);

    private static final int LEAST_CASES = 8;
    private static final int ROUNDS = 3;
    private static final int SWEEPS = 50;
    private static final double PRIOR_VARIANCE = 0.05;
    private static final double MOST = 1.15;
    private static final double MAX_SPREAD = 1e6;

    static int bucket(double lead) {
        return lead <= 0 ? 0 : Math.min(BUCKETS - 1, 1 + Long.SIZE - Long.numberOfLeadingZeros((long) lead - 1));
    }

    static long firstLead(int bucket) {
        return bucket < 2 ? bucket : lastLead(bucket - 1) + 1;
    }

    static long lastLead(int bucket) {
        return bucket == 0 ? 0 : 1L << (bucket - 1);
    }

    static double middle(int bucket) {
        return (double) (firstLead(bucket) + lastLead(bucket)) / 2;
    }

    /** The blend that suits the cases of each bucket. */
    static Blend fitted(List<Cases> buckets, @Nullable Loss loss) {
        double[][] weights = new double[BUCKETS][];
        double[] errors = new double[BUCKETS];
        int tested = 0;
        double meanLoss = 0;
        int count = 0;
        for (int b = 1; b < BUCKETS; b++) {
            double[] before = b == 1 ? FIRST_WEIGHTS : weights[b - 1];
            weights[b] = before;
            if (loss != null && buckets.get(b).all().size() >= LEAST_CASES) {
                weights[b] = regression(
                        buckets.get(b), loss, b == 1 ? before : faded(before, middle(b) - middle(b - 1)), middle(b));
                errors[b] = meanError(buckets.get(b), loss, weights[b]);
                tested = b + 1;
                if (count == 0) {
                    count = buckets.get(b).all().size();
                    meanLoss = meanLoss(buckets.get(b), loss, weights[b]);
                }
            }
        }
        weights[0] = weights[1];
        if (loss != null && buckets.get(0).all().size() >= LEAST_CASES) {
            weights[0] = regression(buckets.get(0), loss, weights[1], 1);
            errors[0] = meanError(buckets.get(0), loss, weights[0]);
        }
        return new Blend(weights, spreads(errors, tested), tested, meanLoss, count);
    }

    /** The same weights, with errors that grow with the lead at least as fast as another's. */
    Blend widenedTo(Blend other) {
        double[] wider = new double[BUCKETS];
        Arrays.setAll(wider, b -> Math.max(spreads[b], other.spreads[b]));
        return new Blend(weights, wider, tested, loss, cases);
    }

    static Blend restore(State state) {
        double[] all = state.numbers("weights", BUCKETS * States.PREDICTORS, -MOST, MOST);
        double[][] weights = new double[BUCKETS][];
        Arrays.setAll(weights, b -> Arrays.copyOfRange(all, b * States.PREDICTORS, (b + 1) * States.PREDICTORS));
        return new Blend(
                weights,
                state.numbers("spreads", BUCKETS, 1 / MAX_SPREAD, MAX_SPREAD),
                state.integer("tested", 0, BUCKETS),
                state.number("loss", 0, States.LIMIT),
                state.integer("cases", 0, Integer.MAX_VALUE));
    }

    State state() {
        return new State()
                .put(
                        "weights",
                        Arrays.stream(weights).flatMapToDouble(Arrays::stream).toArray())
                .put("spreads", spreads)
                .put("tested", tested)
                .put("loss", loss)
                .put("cases", cases);
    }

    /** What the predictors from {@code from} up to {@code to} add at a lead. */
    double of(double[] predictors, int from, int to, double lead) {
        int below = below(lead);
        double near = Vectors.dot(weights[below], from, predictors, from, to - from);
        double further = further(below, lead);
        return further == 0
                ? near
                : near + further * (Vectors.dot(weights[below + 1], from, predictors, from, to - from) - near);
    }

    /**
     * The variance that comes of not knowing whether the states will last until a lead. Of what they add one step
     * ahead, the blend expects a part to stay and the rest to fade. The smaller part is in doubt.
     */
    double variance(double[] predictors, double lead) {
        double stays = of(predictors, 0, States.DAMPING, lead);
        double fades = of(predictors, 0, States.DAMPING, 1) - stays;
        return lead > 1 && stays * fades > 0 ? Math.min(stays * stays, fades * fades) : 0;
    }

    double spread(double lead) {
        int below = below(lead);
        return spreads[below] + further(below, lead) * (spreads[below + 1] - spreads[below]);
    }

    private static int below(double lead) {
        int bucket = bucket(lead);
        return Math.max(0, Math.min(lead < middle(bucket) ? bucket - 1 : bucket, BUCKETS - 2));
    }

    private static double further(int below, double lead) {
        return Math.max(0, Math.min((lead - middle(below)) / (middle(below + 1) - middle(below)), 1));
    }

    private static double[] firstWeights() {
        double[] weights = new double[States.PREDICTORS];
        System.arraycopy(new double[] {0.3, 0.6, 0.8, 0.9, 1, 1}, 0, weights, 0, States.SPEEDS - 1);
        weights[States.DOUBT] = 0.5;
        for (int at = States.SEASONS; at < States.DAMPING; at += States.PER_CYCLE) {
            weights[at] = 0.5;
        }
        return weights;
    }

    /** What to expect some steps later, before any evidence. A level's lead over a slower one fades within that one's span. */
    private static double[] faded(double[] weights, double steps) {
        double[] faded = weights.clone();
        for (int k = 0; k < States.SPEEDS - 1; k++) {
            double left = PortableMath.exp(-Math.min(steps / States.LEVEL_SPANS[k + 1], 100));
            faded[k] *= left;
            faded[States.SHARED + k] *= left;
        }
        return faded;
    }

    /** Iteratively reweighted ridge regression, by coordinate descent within bounds. */
    private static double[] regression(Cases cases, Loss loss, double[] prior, double lead) {
        int size = prior.length;
        double[] weights = prior.clone();
        for (int round = 0; round < ROUNDS; round++) {
            double[][] gram = new double[size][size];
            double[] products = new double[size];
            double noise = 0;
            for (Cases.Case one : cases.all()) {
                Residual residual = Residual.of(loss, one.target(), one.sum(weights));
                double weight = one.weight() * residual.weight();
                Vectors.add(
                        products,
                        weight * (residual.size() + Vectors.dot(weights, one.predictors())),
                        one.predictors());
                for (int i = 0; i < size; i++) {
                    if (one.predictors()[i] != 0) {
                        Vectors.add(gram[i], weight * one.predictors()[i], one.predictors());
                    }
                }
                noise +=
                        weight * residual.size() * residual.size() / cases.all().size();
            }
            // Forecasts whose leads overlap err alike, and so do all those from one origin in what they share.
            double penalty = noise * Math.sqrt(lead) / PRIOR_VARIANCE;
            double alike = (double) cases.all().size() / cases.origins();
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                for (int i = 0; i < size; i++) {
                    double own = isShared(i) ? penalty * alike : penalty;
                    weights[i] = 0;
                    double best = (products[i] + own * prior[i] - Vectors.dot(gram[i], weights)) / (gram[i][i] + own);
                    weights[i] = Double.isNaN(best) ? prior[i] : bounded(i, best);
                }
            }
        }
        return weights;
    }

    /** A shared level may take back what an own one has. Otherwise no state counts against itself, or much more than in full. */
    private static double bounded(int predictor, double weight) {
        double least = isShared(predictor) && predictor < States.SEASONS ? -1 : 0;
        double most = predictor == States.DOUBT || predictor == States.DAMPING ? 1 : MOST;
        return Math.max(least, Math.min(weight, most));
    }

    private static boolean isShared(int predictor) {
        return predictor < States.SEASONS
                ? predictor >= States.SHARED
                : (predictor - States.SEASONS) % States.PER_CYCLE >= 2;
    }

    private static double meanError(Cases cases, Loss loss, double[] weights) {
        return mean(cases, one -> Math.sqrt(Math.max(0, loss.value(one.target(), one.sum(weights)))));
    }

    private static double meanLoss(Cases cases, Loss loss, double[] weights) {
        double mean = mean(cases, one -> loss.value(one.target(), one.sum(weights)));
        return mean < States.LIMIT ? Math.max(0, mean) : States.LIMIT;
    }

    private static double mean(Cases cases, ToDoubleFunction<Cases.Case> each) {
        double sum = 0;
        double total = 0;
        for (Cases.Case one : cases.all()) {
            sum += one.weight() * each.applyAsDouble(one);
            total += one.weight();
        }
        return sum / total;
    }

    /**
     * The errors as multiples of the first, which never fall with the lead. Past those that were tested, they go on
     * growing as they last did, but no faster than those of a random walk.
     */
    private static double[] spreads(double[] errors, int tested) {
        double unit = Arrays.stream(errors, 1, BUCKETS)
                .filter(error -> error > 0)
                .findFirst()
                .orElse(Double.NaN);
        double[] spreads = new double[BUCKETS];
        spreads[0] = errors[0] / unit > 1 / MAX_SPREAD ? Math.min(errors[0] / unit, 1) : 1;
        spreads[1] = 1;
        double growth = tested < 4 ? Math.sqrt(2) : 1;
        for (int b = 2; b < BUCKETS; b++) {
            double measured = b < tested ? errors[b] / unit : growth * spreads[b - 1];
            spreads[b] = measured > spreads[b - 1] ? Math.min(measured, MAX_SPREAD) : spreads[b - 1];
            if (b == tested - 1 && b >= 3) {
                int from = Math.max(1, b - 4);
                growth = Math.min(Math.sqrt(2), PortableMath.pow(spreads[b] / spreads[from], 1.0 / (b - from)));
            }
        }
        return spreads;
    }
}
