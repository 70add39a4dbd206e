package io.fsgd.learn.auto;

import io.fsgd.learn.kernel.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the pairs of inputs that explain most of what the model leaves in the sample's residuals.
 *
 * <p>Each candidate cuts the sample into cells, and is scored by the log Bayes factor of one shrunken mean per cell
 * against none. Only {@link #MAX_INPUTS} inputs are tried, which bounds the work.
 */
final class PairSearch {
    private static final int MAX_PAIRS = 16;
    private static final int MAX_INPUTS = 64;
    private static final int ROWS_PER_PAIR = 100;
    private static final int PER_ROUND = 4;
    private static final int SHORTLIST = 24;
    private static final int[] BINS = {3, 8};
    private static final int MAX_LEVEL_BINS = 32;
    /** The ridge penalties tried, in rows. */
    private static final double[] PENALTIES = {4, 16, 64, 256};

    /** The log Bayes factor that a new pair needs. */
    private static final double EVIDENCE = 3;
    /** A pair is dropped if it explains less than this many rows' noise. */
    private static final double KEEP = 2;

    private final Model model;
    private final double[] slopes;
    private final double[] curvatures;
    private final double meanCurvature;
    /** By resolution and input, the bin of each row. */
    private final byte[][][] bins;

    private final int[][] binCounts;

    private record Candidate(Pair pair, int resolution, double penalty, double evidence) {}

    PairSearch(Model model, Refit.Residuals residuals) {
        this.model = model;
        slopes = residuals.slopes();
        curvatures = residuals.curvatures();
        double total = 0;
        for (double curvature : curvatures) {
            total += curvature;
        }
        meanCurvature = total / curvatures.length;
        Axis[] axes = model.fit.layout.axes;
        bins = new byte[BINS.length][axes.length][slopes.length];
        binCounts = new int[BINS.length][axes.length];
        for (int level = 0; level < BINS.length; level++) {
            for (int a = 0; a < axes.length; a++) {
                for (int r = 0; r < slopes.length; r++) {
                    int bin = bin(axes[a], residuals.places()[r * axes.length + a], BINS[level]);
                    bins[level][a][r] = (byte) bin;
                    binCounts[level][a] = Math.max(binCounts[level][a], bin + 1);
                }
            }
        }
    }

    /** How many pairs a model may have after this many rows. */
    static int limit(long steps) {
        return steps < 2L * ROWS_PER_PAIR ? 0 : (int) Math.min(MAX_PAIRS, steps / ROWS_PER_PAIR);
    }

    /** The model's pairs, less those that have come to explain next to nothing. */
    static List<Pair> worthKeeping(Model model) {
        Layout layout = model.fit.layout;
        double[] explained = explained(model.fit);
        return IntStream.range(0, layout.pairs.size())
                .filter(p -> explained[layout.axes.length + p] > KEEP * model.response.dispersion())
                .mapToObj(layout.pairs::get)
                .toList();
    }

    /** Pairs to add to those taken. */
    List<Pair> find(List<Pair> taken) {
        int room = Math.min(PER_ROUND, limit(model.steps) - taken.size());
        if (room <= 0) {
            return List.of();
        }
        int[] inputs = promisingInputs();
        List<Candidate> candidates = new ArrayList<>();
        for (int a : inputs) {
            for (int b : inputs) {
                if (a < b && taken.stream().noneMatch(pair -> pair.joins(a, b))) {
                    candidates.add(score(new Pair(a, b)));
                }
            }
        }
        // The sample shows only a part of the evidence that the stream holds, but the best of many is flattered.
        double needed = EVIDENCE * Math.max(0.3, Math.min(1, slopes.length / model.informedRows));
        List<Pair> found = new ArrayList<>();
        while (found.size() < room && !candidates.isEmpty()) {
            candidates.sort(Comparator.comparingDouble(Candidate::evidence).reversed());
            Candidate best = candidates.get(0);
            if (!(best.evidence() > needed)) {
                break;
            }
            found.add(best.pair());
            subtract(best);
            candidates = new ArrayList<>(candidates.stream()
                    .skip(1)
                    .limit(SHORTLIST)
                    .map(candidate -> score(candidate.pair()))
                    .toList());
        }
        return found;
    }

    /** For each term, roughly the fall in the sum of squares that it brings. */
    private static double[] explained(Fit fit) {
        double[] sums = new double[fit.layout.axes.length + fit.layout.pairs.size()];
        for (Block block : fit.layout.blocks) {
            for (int j = block.at(); j < block.end(); j++) {
                sums[block.term()] += fit.information(block, j) * fit.average[j] * fit.average[j];
            }
        }
        return sums;
    }

    /** The inputs that vary. Of too many, those that matter alone or on which the size of the errors depends. */
    private int[] promisingInputs() {
        Axis[] axes = model.fit.layout.axes;
        double[] explained = explained(model.fit);
        double[] promise = new double[axes.length];
        Arrays.setAll(promise, a -> explained[a] / model.response.dispersion() + spreadOfErrors(a));
        return IntStream.range(0, axes.length)
                .filter(a -> axes[a].hasLevels ? varies(bins[0][a]) : axes[a].smooth.terms > 0)
                .boxed()
                .sorted(Comparator.comparingDouble((Integer a) -> promise[a]).reversed())
                .limit(MAX_INPUTS)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    private static boolean varies(byte[] bins) {
        return IntStream.range(1, bins.length).anyMatch(r -> bins[r] != bins[0]);
    }

    /** A chi-squared statistic, less its mean, for whether the squared errors differ between an input's bins. */
    private double spreadOfErrors(int input) {
        int count = binCounts[1][input];
        double[] sums = new double[count];
        double[] rows = new double[count];
        double mean = 0;
        for (int r = 0; r < slopes.length; r++) {
            double square = slopes[r] / curvatures[r] * slopes[r];
            sums[bins[1][input][r]] += square;
            rows[bins[1][input][r]]++;
            mean += square / slopes.length;
        }
        double statistic = 0;
        for (int bin = 0; bin < count && mean > 0; bin++) {
            double excess = sums[bin] / mean - rows[bin];
            statistic += rows[bin] > 0 ? excess * excess / (2 * rows[bin]) - 1 : 0;
        }
        return statistic;
    }

    private Candidate score(Pair pair) {
        Candidate best = new Candidate(pair, 0, PENALTIES[0], Double.NEGATIVE_INFINITY);
        for (int level = 0; level < BINS.length; level++) {
            double[] sums = cellSums(pair, level);
            for (double rows : PENALTIES) {
                double penalty = rows * meanCurvature;
                double evidence = 0;
                for (int cell = 0; cell < sums.length; cell += 2) {
                    if (sums[cell + 1] > 0) {
                        evidence += sums[cell] / (sums[cell + 1] + penalty) * sums[cell] / model.response.dispersion()
                                - PortableMath.log(1 + sums[cell + 1] / penalty);
                    }
                }
                best = evidence / 2 > best.evidence() ? new Candidate(pair, level, penalty, evidence / 2) : best;
            }
        }
        return best;
    }

    /** Takes what a pair explains out of the residuals, so that the next one chosen is not its double. */
    private void subtract(Candidate chosen) {
        double[] sums = cellSums(chosen.pair(), chosen.resolution());
        byte[] rows = bins[chosen.resolution()][chosen.pair().first()];
        byte[] columns = bins[chosen.resolution()][chosen.pair().second()];
        int width = binCounts[chosen.resolution()][chosen.pair().second()];
        for (int r = 0; r < slopes.length; r++) {
            int cell = 2 * (rows[r] * width + columns[r]);
            slopes[r] -= curvatures[r] * sums[cell] / (sums[cell + 1] + chosen.penalty());
        }
    }

    /** For each cell, the sum of its slopes and the sum of its curvatures. */
    private double[] cellSums(Pair pair, int level) {
        byte[] rows = bins[level][pair.first()];
        byte[] columns = bins[level][pair.second()];
        int width = binCounts[level][pair.second()];
        double[] sums = new double[2 * binCounts[level][pair.first()] * width];
        for (int r = 0; r < slopes.length; r++) {
            int cell = 2 * (rows[r] * width + columns[r]);
            sums[cell] += slopes[r];
            sums[cell + 1] += curvatures[r];
        }
        return sums;
    }

    private static int bin(Axis axis, double place, int count) {
        if (axis.hasLevels || place < 1) {
            return place < MAX_LEVEL_BINS ? (int) place : Axis.OTHER;
        }
        return 1 + Math.min((int) (axis.warp.position(place) * count), count - 1);
    }
}
