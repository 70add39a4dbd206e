package io.fsgd.learn.auto.pairs;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Nodes;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Term;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.auto.solve.Score;
import io.fsgd.learn.auto.solve.Solution;
import io.fsgd.learn.auto.solve.Work;
import io.fsgd.learn.kernel.Parallel;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** For each pair that the model lacks, the greatest evidence of a {@link Score} test of its blocks on the residuals. Immutable. */
public final class PairScores {
    public static final PairScores NONE = new PairScores(Map.of());

    /** One search looks at no more rows than make about this many visits to a pair's table. */
    private static final double MAX_VISITS = 2e7;

    private static final int MIN_ROWS = 4096;
    private static final int MAX_ROWS = 65_536;

    private final Map<Pair, Double> evidence;

    private PairScores(Map<Pair, Double> evidence) {
        this.evidence = evidence;
    }

    /** From the rows of a solution, for the pairs that are candidates. */
    public static PairScores of(Solution solution, Design design, Likelihood likelihood, Work work) {
        Fit fit = solution.fit();
        Layout layout = fit.layout();
        double[][] squares = new double[fit.outputs()][];
        Arrays.setAll(
                squares,
                k -> Vectors.scaled(likelihood.squaredGradients(solution.derivatives(), k), solution.designEffect()));
        int[] inputs = Candidates.of(solution, design, squares);
        double visits = inputs.length * (inputs.length - 1) / 2.0 * fit.outputs();
        int rows = (int) Math.min(design.size(), Math.max(MIN_ROWS, Math.min(MAX_VISITS / visits, MAX_ROWS)));
        int[][] nearest = new int[layout.axes().size()][];
        Design first = design.first(rows);
        Parallel.run(
                inputs.length,
                3.0 * rows * inputs.length,
                i -> nearest[inputs[i]] =
                        nearest(first, inputs[i], layout.axes().get(inputs[i]).pairNodes()));
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < inputs.length; i++) {
            for (int j = i + 1; j < inputs.length; j++) {
                Pair pair = new Pair(inputs[i], inputs[j]);
                if (layout.pairs().stream().noneMatch(pair::joins)) {
                    pairs.add(pair);
                }
            }
        }
        double[] greatest = new double[pairs.size()];
        Parallel.run(pairs.size(), 3 * visits * rows, test -> {
            Pair pair = pairs.get(test);
            Term term = Term.pair(pair, layout.axes());
            List<Score> scores =
                    term.blocks().stream().map(block -> new Score()).toList();
            for (int k = 0; k < squares.length; k++) {
                CellSums sums = new CellSums(
                        term, nearest[pair.first()], nearest[pair.second()], solution.derivatives(), k, squares[k]);
                for (int b = 0; b < scores.size(); b++) {
                    sums.addTo(scores.get(b), term.blocks().get(b), fit.dispersion());
                }
            }
            greatest[test] = scores.stream().mapToDouble(Score::evidence).reduce(0, Math::max);
        });
        Map<Pair, Double> evidence = new LinkedHashMap<>();
        for (Pair pair : pairs) {
            evidence.put(pair, greatest[evidence.size()]);
            double cells = (double) layout.axes().get(pair.first()).pairNodes().size()
                    * layout.axes().get(pair.second()).pairNodes().size();
            work.add(fit.outputs() * (2.0 * rows + 30 * cells));
        }
        return new PairScores(evidence);
    }

    List<Pair> candidates() {
        return new ArrayList<>(evidence.keySet());
    }

    double evidence(Pair pair) {
        return evidence.getOrDefault(pair, 0.0);
    }

    /** The nearest node of each row, which is close enough for a test and costs one cell a row. */
    private static int[] nearest(Design design, int input, Nodes nodes) {
        Nodes.Places places = design.places(input, nodes);
        int[] nearest = places.nodes().clone();
        double[] fractions = places.fractions();
        for (int r = 0; fractions != null && r < nearest.length; r++) {
            nearest[r] += (int) (fractions[r] + 0.5);
        }
        return nearest;
    }
}
