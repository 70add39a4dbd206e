package io.fsgd.learn.auto.pairs;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Term;
import io.fsgd.learn.auto.solve.Solution;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Stepwise selection of pairs, during one refit: the score tests propose them, and their Bayes factors in the joint fit
 * decide whether they stay.
 *
 * <p>The evidence that a pair needs is the log prior odds against it, plus a margin. Those odds come from the share of
 * all pairs that the model has, as under Scott and Berger's beta-binomial prior. So where two of a thousand pairs are
 * real a third must be beyond doubt, and where many are real a weak one may join them.
 */
public final class PairSearch {
    static final int MAX_PAIRS = 100;

    private static final double MARGIN = 1.5;
    /** A score test ignores what the other terms explain, and so understates. A pair is tried on this share of the evidence. */
    private static final double TO_TRY = 0.7;
    /** The tables of all pairs for all outputs hold at most this many numbers. */
    private static final int MAX_CELLS = 1 << 20;
    /** A pair that came after some rows were summarised is judged once it has seen this many rows itself. */
    private static final int ROWS_TO_JUDGE = 16_000;

    /**
     * One round adds at most this many pairs, or as many as the model has unless most are weak. If weak ones made way for
     * more, false pairs would multiply.
     */
    private static final int LEAST_ADDED = 4;

    private final Set<Pair> rejected = new HashSet<>();
    private boolean wanting = true;

    /** Whether the last round added so many pairs that another is likely to find more. */
    public boolean isWanting() {
        return wanting;
    }

    /**
     * The pairs to fit next.
     *
     * @param counts the weight of all rows at each node; a late pair has seen only some of them
     * @param rows how many rows that weight stands for
     * @param adding whether pairs may be added, or only dropped
     */
    public List<Pair> next(Solution solution, PairScores scores, double[] counts, double rows, boolean adding) {
        Layout layout = solution.fit().layout();
        int present = layout.pairs().size();
        int absent = scores.candidates().size();
        // A pair is judged by the share of the others that the model has, so that it cannot vouch for itself.
        double toStay = needed(absent, present - 1);

        double[] evidence = new double[present];
        List<Integer> weak = new ArrayList<>();
        for (int p = 0; p < present; p++) {
            int term = layout.pair(p);
            evidence[p] = layout.blocksOf(term).stream()
                    .mapToDouble(placed -> Math.max(0, solution.bayesFactors()[placed.number()]))
                    .reduce(0, Double::sum);
            double seen =
                    Vectors.sum(counts, layout.tableAt(term), layout.term(term).cells()) / counts[0];
            if (evidence[p] < toStay && (seen > 0.5 || seen * rows > ROWS_TO_JUDGE)) {
                weak.add(p);
            }
        }
        // Two pairs that explain the same thing each look needless beside the other, so not all the weak go at once.
        weak.sort(Comparator.comparingDouble(p -> evidence[p]));
        weak.stream()
                .limit(adding ? (weak.size() + 1) / 2 : weak.size())
                .forEach(p -> rejected.add(layout.pairs().get(p)));

        List<Pair> pairs = new ArrayList<>(layout.pairs());
        pairs.removeAll(rejected);
        long cells = IntStream.range(0, present)
                .mapToLong(p -> layout.term(layout.pair(p)).cells())
                .sum();
        double toTry = TO_TRY * needed(absent - 1, present);
        List<Pair> proposed = scores.candidates().stream()
                .filter(pair -> adding && !rejected.contains(pair) && scores.evidence(pair) > toTry)
                .sorted(Comparator.comparingDouble(pair -> -scores.evidence(pair)))
                .limit(Math.max(LEAST_ADDED, Math.min(present, 2 * (present - weak.size()))))
                .toList();
        wanting = proposed.size() >= Math.max(1, present / 4);
        for (Pair pair : proposed) {
            cells += Term.pair(pair, layout.axes()).cells();
            if (pairs.size() < MAX_PAIRS && cells * solution.fit().outputs() <= MAX_CELLS) {
                pairs.add(pair);
            }
        }
        return pairs;
    }

    private static double needed(int othersAbsent, int othersPresent) {
        return MARGIN + PortableMath.log(Math.max(1, (othersAbsent + 1.0) / (othersPresent + 1)));
    }
}
