package io.fsgd.bench.paper;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Online local linear smooth backfitting for squared loss (Yang, Yao and Zhao, 2023), on a grid.
 *
 * <p>The bandwidth shrinks as rows come, so sums are kept for several candidates. Each block is summed at every
 * candidate bandwidth, and joins the earlier sums whose mean bandwidth is nearest. The first candidate gives the fit.
 */
final class SmoothBackfitting {
    private static final int GRID = 31;
    private static final int CANDIDATES = 5;
    private static final int BLOCK_ROWS = 100;
    private static final int SWEEPS = 3;
    /** A value and a slope at each grid point. */
    private static final int UNKNOWNS = 2 * GRID;

    private final int p;
    private final double[][] curves;
    private Sums[] candidates = new Sums[CANDIDATES];
    private double rowCount;
    private double targetSum;

    private SmoothBackfitting(int p) {
        this.p = p;
        curves = new double[p][UNKNOWNS];
        Arrays.setAll(candidates, l -> new Sums());
    }

    static Estimate fit(List<double[]> rows, int p) {
        SmoothBackfitting fit = new SmoothBackfitting(p);
        for (int from = 0; from < rows.size(); from += BLOCK_ROWS) {
            fit.learn(rows.subList(from, Math.min(rows.size(), from + BLOCK_ROWS)));
        }
        return new Estimate(fit::value, 8L * CANDIDATES * (5L * GRID * p + fit.candidates[0].joint.length));
    }

    private void learn(List<double[]> block) {
        rowCount += block.size();
        targetSum += block.stream().mapToDouble(row -> row[p]).sum();
        double bandwidth = 0.4 * Math.pow(rowCount, -0.2);
        Sums[] next = new Sums[CANDIDATES];
        for (int l = 0; l < CANDIDATES; l++) {
            double own = Math.max(bandwidth * Math.pow(1 - (double) l / CANDIDATES, 0.2), 1.0 / (GRID - 1));
            Sums sums = new Sums(Arrays.stream(candidates)
                    .min(Comparator.comparingDouble(old -> Math.abs(old.meanBandwidth - own)))
                    .orElseThrow());
            sums.meanBandwidth += (own - sums.meanBandwidth) * block.size() / rowCount;
            block.forEach(row -> sums.add(row, own));
            next[l] = sums;
        }
        candidates = next;
        for (int sweep = 0; sweep < SWEEPS * p; sweep++) {
            refit(sweep % p, candidates[0]);
        }
    }

    /** Solves for one curve, given the others. */
    private void refit(int j, Sums sums) {
        double[] left = sums.targets[j].clone();
        for (int k = 0; k < p; k++) {
            int at = pair(Math.max(j, k), Math.min(j, k));
            for (int a = 0; a < UNKNOWNS && k != j; a++) {
                for (int b = 0; b < UNKNOWNS; b++) {
                    left[a] -= sums.joint[at + (j > k ? a * UNKNOWNS + b : b * UNKNOWNS + a)] * curves[k][b];
                }
            }
        }
        for (int g = 0; g < GRID; g++) {
            double m0 = sums.moments[j][3 * g];
            double m1 = sums.moments[j][3 * g + 1];
            double m2 = sums.moments[j][3 * g + 2] + 1e-4;
            double level = left[2 * g] - m0 * targetSum / rowCount;
            double tilt = left[2 * g + 1] - m1 * targetSum / rowCount;
            double determinant = m0 * m2 - m1 * m1;
            curves[j][2 * g] = determinant > 0 ? (m2 * level - m1 * tilt) / determinant : 0;
            curves[j][2 * g + 1] = determinant > 0 ? (m0 * tilt - m1 * level) / determinant : 0;
        }
    }

    private double value(double[] row) {
        return targetSum / rowCount
                + IntStream.range(0, p)
                        .mapToDouble(j -> {
                            int g = Math.min((int) (row[j] * (GRID - 1)), GRID - 2);
                            double fraction = row[j] * (GRID - 1) - g;
                            return (1 - fraction) * curves[j][2 * g] + fraction * curves[j][2 * g + 2];
                        })
                        .sum();
    }

    /** Where the sums of features {@code j > k} begin. */
    private static int pair(int j, int k) {
        return (j * (j - 1) / 2 + k) * UNKNOWNS * UNKNOWNS;
    }

    private final class Sums {
        final double[][] moments = new double[p][3 * GRID];
        final double[][] targets = new double[p][UNKNOWNS];
        final double[] joint;
        double meanBandwidth;

        Sums() {
            joint = new double[pair(p, 0)];
        }

        Sums(Sums old) {
            Arrays.setAll(moments, j -> old.moments[j].clone());
            Arrays.setAll(targets, j -> old.targets[j].clone());
            joint = old.joint.clone();
            meanBandwidth = old.meanBandwidth;
        }

        void add(double[] row, double bandwidth) {
            int[] first = new int[p];
            double[][] terms = new double[p][];
            for (int j = 0; j < p; j++) {
                first[j] = Math.max(0, (int) Math.ceil((row[j] - bandwidth) * (GRID - 1)));
                int last = Math.min(GRID - 1, (int) ((row[j] + bandwidth) * (GRID - 1)));
                terms[j] = terms(j, row, first[j], last, bandwidth);
                for (int k = 0; k < j; k++) {
                    for (int a = 0; a < terms[j].length; a++) {
                        int at = pair(j, k) + (2 * first[j] + a) * UNKNOWNS + 2 * first[k];
                        for (int b = 0; b < terms[k].length; b++) {
                            joint[at + b] += terms[j][a] * terms[k][b];
                        }
                    }
                }
            }
        }

        /** Epanechnikov weights that sum to 1, each followed by itself times its distance. Adds to the marginal sums. */
        private double[] terms(int j, double[] row, int first, int last, double bandwidth) {
            double[] terms = new double[2 * (last - first + 1)];
            double total = 0;
            for (int g = first; g <= last; g++) {
                double z = (row[j] - g / (GRID - 1.0)) / bandwidth;
                terms[2 * (g - first)] = 1 - z * z;
                total += 1 - z * z;
            }
            for (int g = first, at = 0; g <= last; g++, at += 2) {
                double distance = row[j] - g / (GRID - 1.0);
                terms[at] /= total;
                terms[at + 1] = terms[at] * distance;
                moments[j][3 * g] += terms[at];
                moments[j][3 * g + 1] += terms[at + 1];
                moments[j][3 * g + 2] += terms[at + 1] * distance;
                targets[j][2 * g] += terms[at] * row[p];
                targets[j][2 * g + 1] += terms[at + 1] * row[p];
            }
            return terms;
        }
    }
}
