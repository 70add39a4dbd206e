package io.fsgd.learn.interval;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.PortableMath;
import java.util.Arrays;

/**
 * The expected size of an error: one overall size, times a factor for each input and one for the prediction itself.
 *
 * <p>The factors' logarithms are coarse broken lines, learned by gradient steps on the gamma deviance of the absolute
 * error. Those steps are noisy, so sizes come from a running average of them.
 */
final class NoiseModel {
    static final int NODES = 32;
    /** The cells into which a range is cut. */
    static final int CELLS = 8;

    /** Until this many errors are known, the overall size is their median, which no early outlier can move. */
    private static final int FIRST_ERRORS = 32;

    private static final int AVERAGING_ROWS = 16;
    private static final double MAX_RATIO = 8;
    private static final double MAX_LOG_FACTOR = 20;
    private static final double MIN_SIZE = 1e-150;
    private static final double LIMIT = 1e120;

    private final int inputs;
    private final double[] logFactors;
    private final double[] meanLogFactors;
    private final double[] counts;
    private double[] firstErrors = new double[0];
    private double size;
    private double meanSize;
    private double predictionMean;
    private double predictionSpread;

    NoiseModel(int inputs) {
        this.inputs = inputs;
        logFactors = new double[(inputs + 1) * NODES];
        meanLogFactors = new double[logFactors.length];
        counts = new double[logFactors.length];
    }

    NoiseModel(int inputs, State state) {
        this.inputs = inputs;
        logFactors = state.numbers("logFactors", (inputs + 1) * NODES, -LIMIT, LIMIT);
        meanLogFactors = state.numbers("meanLogFactors", logFactors.length, -LIMIT, LIMIT);
        meanSize = state.number("meanSize", 0, LIMIT);
        counts = state.numbers("counts", logFactors.length, 0, LIMIT);
        int first = Math.min(FIRST_ERRORS, state.numbers("firstErrors").length);
        firstErrors = state.numbers("firstErrors", first, 0, LIMIT);
        size = state.number("size", 0, LIMIT);
        predictionMean = state.number("predictionMean", -LIMIT, LIMIT);
        predictionSpread = state.number("predictionSpread", 0, LIMIT);
    }

    /** A copy that can give sizes but not learn. */
    NoiseModel(NoiseModel other) {
        inputs = other.inputs;
        meanLogFactors = other.meanLogFactors.clone();
        logFactors = new double[0];
        counts = new double[0];
        meanSize = other.meanSize;
        predictionMean = other.predictionMean;
        predictionSpread = other.predictionSpread;
    }

    double size(double[] places, double eta) {
        return meanSize * factor(meanLogFactors, places, place(eta));
    }

    /**
     * Learns from the absolute error of one row, and returns the size that the latest step expected for it. The average
     * lags while errors are falling, and would make them look smaller than they will be.
     *
     * @param number how many errors there have been
     * @param rows how many rows the model should rest on: all so far, unless it forgets
     */
    double learn(double[] places, double eta, double error, long number, double rows) {
        double rate = Math.min(0.125, 4 / rows);
        double own = place(eta);
        double expected = size * factor(logFactors, places, own);
        followPredictions(Math.max(-1e100, Math.min(eta, 1e100)), rate);
        if (firstErrors.length < FIRST_ERRORS) {
            startWith(error);
        } else if (size < MIN_SIZE) {
            size = error;
        } else {
            double gradient = Math.min(error / expected, MAX_RATIO) - 1;
            size = Math.min(size * (1 + rate * gradient), LIMIT);
            step(inputs, own, gradient, rows);
            for (int input = 0; input < inputs; input++) {
                step(input, places[input], gradient, rows);
            }
        }
        if (number <= FIRST_ERRORS || meanSize < MIN_SIZE) {
            meanSize = size;
        } else if (number % AVERAGING_ROWS == 0) {
            double share = Math.min(1, 4 * AVERAGING_ROWS / rows);
            meanSize += share * (size - meanSize);
            Kernel.LOOPS.average(meanLogFactors, logFactors, share, logFactors.length);
        }
        return expected;
    }

    void save(State state) {
        state.put("size", size)
                .put("predictionMean", predictionMean)
                .put("predictionSpread", predictionSpread)
                .put("firstErrors", firstErrors)
                .put("logFactors", logFactors)
                .put("meanSize", meanSize)
                .put("meanLogFactors", meanLogFactors)
                .put("counts", counts);
    }

    /** Saves this model as one with other inputs. The mean factor of an input that is dropped goes into the size. */
    void saveWithInputs(State state, int[] sources) {
        double dropped = 0;
        for (int input = 0; input < inputs; input++) {
            int old = input;
            if (Arrays.stream(sources).noneMatch(source -> source == old)) {
                dropped += meanLogFactor(input);
            }
        }
        double factor = PortableMath.exp(Math.max(-MAX_LOG_FACTOR, Math.min(dropped, MAX_LOG_FACTOR)));
        save(state);
        state.put("size", Math.min(size * factor, LIMIT))
                .put("meanSize", Math.min(meanSize * factor, LIMIT))
                .put("logFactors", rearranged(logFactors, sources))
                .put("meanLogFactors", rearranged(meanLogFactors, sources))
                .put("counts", rearranged(counts, sources));
    }

    private double meanLogFactor(int input) {
        double sum = 0;
        double rows = 0;
        for (int at = input * NODES; at < (input + 1) * NODES; at++) {
            sum += counts[at] * meanLogFactors[at];
            rows += counts[at];
        }
        return rows > 0 ? sum / rows : 0;
    }

    /** The nodes of the prediction's own factor stay last. */
    private double[] rearranged(double[] nodes, int[] sources) {
        double[] moved = new double[(sources.length + 1) * NODES];
        for (int input = 0; input <= sources.length; input++) {
            int source = input < sources.length ? sources[input] : inputs;
            if (source >= 0) {
                System.arraycopy(nodes, source * NODES, moved, input * NODES, NODES);
            }
        }
        return moved;
    }

    int inputs() {
        return inputs;
    }

    long bytes() {
        return 8L * meanLogFactors.length;
    }

    private void startWith(double error) {
        firstErrors = Arrays.copyOf(firstErrors, firstErrors.length + 1);
        firstErrors[firstErrors.length - 1] = error;
        Arrays.sort(firstErrors);
        double median = firstErrors[firstErrors.length / 2];
        size = median > 0 ? median : firstErrors[firstErrors.length - 1] / firstErrors.length;
    }

    private void followPredictions(double eta, double rate) {
        if (firstErrors.length == 0) {
            predictionMean = eta;
        }
        predictionSpread += rate * (Math.abs(eta - predictionMean) - predictionSpread);
        predictionMean += rate * (eta - predictionMean);
    }

    /** The cells span four mean deviations on either side of the mean prediction. */
    private double place(double eta) {
        double deviations = predictionSpread > 0 ? (eta - predictionMean) / predictionSpread : 0;
        return Math.max(0, Math.min(CELLS / 2.0 + deviations, CELLS));
    }

    private double factor(double[] logs, double[] places, double ownPlace) {
        double sum = logFactor(logs, inputs, ownPlace);
        for (int input = 0; input < inputs; input++) {
            sum += logFactor(logs, input, places[input]);
        }
        return PortableMath.exp(Math.max(-MAX_LOG_FACTOR, Math.min(sum, MAX_LOG_FACTOR)));
    }

    private static double logFactor(double[] logs, int input, double place) {
        int at = input * NODES + (int) place;
        return logs[at] + (place - (int) place) * (logs[at + 1] - logs[at]);
    }

    private void step(int input, double place, double gradient, double rows) {
        int at = input * NODES + (int) place;
        double fraction = place - (int) place;
        // The more factors there are, the more evidence each needs, or their noise would add up.
        double prior = 40 + 10.0 * inputs;
        logFactors[at] += 2 * gradient * (1 - fraction) / (prior + Math.min(counts[at], rows));
        logFactors[at + 1] += 2 * gradient * fraction / (prior + Math.min(counts[at + 1], rows));
        counts[at] += 1 - fraction;
        counts[at + 1] += fraction;
    }
}
