package io.fsgd.learn.auto;

import io.fsgd.learn.DivergedException;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.design.Axes;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.OrderStatistics;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.auto.pairs.PairScores;
import io.fsgd.learn.auto.pairs.PairSearch;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.auto.solve.Objective;
import io.fsgd.learn.auto.solve.SampleCheck;
import io.fsgd.learn.auto.solve.Solution;
import io.fsgd.learn.auto.solve.Solver;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.TargetKind;
import java.util.Arrays;
import java.util.List;

/**
 * One solve of the objective on the recent rows and the history, with all that goes with it: new knots before it,
 * pairs during it, and after it the summarising of the recent rows if there are enough of them.
 */
final class Refit {
    /** Pairs are looked for from this many rows on. */
    private static final int ROWS_FOR_PAIRS = 100;
    /** A correction of the history that is worth less chi-square than this does not call for another solve. */
    private static final double NEGLIGIBLE_IMBALANCE = 0.01;

    /** The sample speaks for the history if it was drawn from all but this share of the rows. */
    private static final double UNSAMPLED_SHARE = 0.01;

    private static final int MAX_CORRECTIONS = 4;
    private static final int UPDATES_AFTER_PAIRS = 5;

    /** How much work a refit does. */
    enum Effort {
        /** It only summarises the rows, and leaves the step that they call for to a later solve in the same batch. */
        SUMMARY(0, 0),
        /** It finds the coefficients. The variances, the knots and the pairs stay. */
        STEP(0, 0),
        /** A review on the way through a batch of several blocks, which later blocks will mostly replace. */
        SKETCH(2, 1),
        /** A review that a later one in the same batch will follow. */
        STAGE(2, 1),
        REVIEW(3, 1),
        /** The review at the end of a batch that brought many rows. */
        THOROUGH(12, 4);

        final int varianceUpdates;
        final int pairSearches;

        Effort(int varianceUpdates, int pairSearches) {
            this.varianceUpdates = varianceUpdates;
            this.pairSearches = pairSearches;
        }

        boolean reviews() {
            return varianceUpdates > 0;
        }

        /** Whether no later refit in the same batch is sure to replace it. */
        boolean lasts() {
            return this != SKETCH && this != STAGE;
        }
    }

    private final ModelSpec spec;
    private final Memory memory;
    private final Learned before;
    private final RowBuffer recent;
    private final long rowsInAll;
    private final Effort effort;
    private final Fence fence;
    private final Design sample;
    /** The rows that the objective holds exactly: the recent ones, and the sample too if the history was given up. */
    private RowBuffer rows;

    private Design design;
    private Likelihood likelihood;
    private Fit fit;
    private History history;
    private PairScores scores;
    private boolean hasSummarised;

    /** The design is that of the recent rows. The history must have faded already. */
    Refit(ModelSpec spec, Learned before, RowBuffer recent, Design design, long rowsInAll, Effort effort) {
        this.spec = spec;
        this.before = before;
        this.recent = recent;
        this.design = design;
        this.rowsInAll = rowsInAll;
        this.effort = effort;
        memory = Memory.of(spec.forgetting());
        fence = effort.reviews() || hasWildTarget(spec, before.fence(), recent)
                ? fence(spec, before, recent)
                : before.fence();
        sample = new Design(before.sample());
        rows = memory.faded(recent);
        likelihood = Likelihood.of(spec.loss(), rows, 0, rows.size(), fence);
        fit = before.fit();
        history = before.history();
        scores = before.scores();
    }

    /** What of each row is held against the fence: its target, less the offset if that is in the same units. */
    static double[] targets(ModelSpec spec, RowBuffer rows) {
        double[] targets = Arrays.copyOf(rows.extra(RowBuffer.TARGET), rows.size());
        if (spec.loss().linkFunction() == Link.IDENTITY) {
            Vectors.add(targets, -1, rows.extra(RowBuffer.OFFSET));
        }
        return targets;
    }

    /**
     * Solves for inputs with this many slots of levels, and this many outputs.
     *
     * @param summarise whether the recent rows then go into the history
     */
    Learned run(int[] slots, int outputs, boolean summarise) {
        Axes axes = new Axes(before.sample(), recent, !history.isEmpty(), effort.reviews());
        // The blocks of one shuffled batch are alike, so the correlations of one serve for the next.
        boolean correlatesAnew = effort.reviews() && effort != Effort.SKETCH;
        moveTo(axes.after(fit.layout().axes(), slots), fit.layout().pairs(), correlatesAnew);
        if (outputs > fit.outputs()) {
            fit = fit.withOutputs(outputs, PortableMath.log((double) rowsInAll));
            history = history.withOutputs(fit.tables());
        }
        Fit start = fit;
        Solution solution = effort == Effort.SUMMARY ? unmoved() : solve(effort.varianceUpdates);
        // What the earlier residuals showed may be what a pair's finer functions now explain.
        scores = fit.hasFinerPairsThan(start) ? PairScores.NONE : scores;
        if (spec.interactions().search()
                && rowsInAll >= ROWS_FOR_PAIRS
                && (before.fit().isSolved() || history.isEmpty())) {
            solution = choosePairs(solution, summarise);
        }
        if (!fit.isBounded()) {
            throw new DivergedException("The coefficients overflowed in this batch, so nothing was learned."
                    + " Look for a target, a weight or an offset that is far too large.");
        }
        hasSummarised = summarise || rows.size() > recent.size();
        return hasSummarised
                ? summarised(solution)
                : new Learned(fit, history, before.sample(), fence, before.extremes(), before.unsampled(), scores);
    }

    /** Whether the recent rows went into the history. */
    boolean hasSummarised() {
        return hasSummarised;
    }

    /** What has been learned, with the history's correlations brought up to date. */
    Learned correlated() {
        correlate(before.sample(), sample);
        return before.with(fit, history);
    }

    /** Summarises the recent rows at the fit as it stands, and keeps no sample. */
    Learned withoutRows() {
        if (recent.size() > 0) {
            Solution solution = unmoved();
            history = history.plus(solution);
        }
        RowBuffer all = before.sample().plus(recent);
        correlate(all, new Design(all));
        return new Learned(fit, history, new RowBuffer(recent.inputs()), fence, new double[0], rowsInAll, scores);
    }

    private Learned summarised(Solution solution) {
        double[] extremes = OrderStatistics.joined(
                before.extremes(), OrderStatistics.extremes(targets(spec, recent), recent.size()));
        return new Learned(
                fit,
                history.plus(solution),
                Sample.merged(before.sample(), recent, rowsInAll, memory.rows(), memory.capacity(recent.inputs())),
                fence,
                OrderStatistics.extremes(extremes, extremes.length),
                before.unsampled(),
                scores);
    }

    private void correlate(RowBuffer typical, Design theirs) {
        if (!history.isEmpty() && typical.size() > 0) {
            history = history.correlatedAs(theirs, unfaded(typical), fit);
        }
    }

    /** Carries the fit and the history over, and estimates the correlations anew if asked or if they no longer hold. */
    private void moveTo(List<Axis> axes, List<Pair> pairs, boolean correlate) {
        boolean changesFunctions = false;
        if (!axes.equals(fit.layout().axes()) || !pairs.equals(fit.layout().pairs())) {
            Transfer transfer = new Transfer(fit.layout(), new Layout(axes, pairs));
            history = history.carried(transfer, fit);
            fit = fit.carried(transfer);
            design.keepOnly(transfer.to());
            changesFunctions = transfer.changesFunctions();
        }
        if (correlate || changesFunctions || (effort != Effort.SUMMARY && !history.hasCorrelations())) {
            correlate(before.sample(), sample);
        }
    }

    /** What the rows say at the fit as it stands, on which the history is then centred. */
    private Solution unmoved() {
        history = history.recentred(fit.tables());
        return Solution.at(fit, design, likelihood);
    }

    /** Solves, and leaves the history centred on the solution. */
    private Solution solve(int varianceUpdates) {
        Solution solution = minimise(varianceUpdates);
        if (history.isEmpty() || before.sample().size() == 0) {
            history = history.recentred(fit.tables());
            return solution;
        }
        boolean curved = spec.loss().linkFunction() != Link.IDENTITY;
        if (curved) {
            solution = corrected(solution);
        } else {
            history = history.recentred(fit.tables());
        }
        boolean uniform = memory.fading(rowsInAll - before.unsampled()) * (double) before.unsampled()
                < UNSAMPLED_SHARE * (double) rowsInAll;
        return uniform && (varianceUpdates > 0 || curved) && sampleCheck().contradicts() ? solveFromSample() : solution;
    }

    /** Corrects the history's intercepts by the sample, and solves again for as long as that matters. */
    private Solution corrected(Solution first) {
        Solution solution = first;
        for (int corrections = 1; ; corrections++) {
            SampleCheck.Correction correction = sampleCheck().correction();
            history = correction.history();
            if (correction.size() < NEGLIGIBLE_IMBALANCE || corrections == MAX_CORRECTIONS) {
                return solution;
            }
            solution = minimise(0).withBayesFactors(first.bayesFactors());
        }
    }

    private SampleCheck sampleCheck() {
        return new SampleCheck(history, fit, sample, unfaded(before.sample()));
    }

    /** Gives up the history, and lets the sample stand in for its rows. */
    private Solution solveFromSample() {
        double[] weights = unfaded(before.sample()).weights();
        double multiplicity = history.weight() / Vectors.sum(weights, 0, weights.length);
        rows = before.sample().reweighted(later -> multiplicity).plus(rows);
        design = new Design(rows);
        likelihood = Likelihood.of(spec.loss(), rows, 0, rows.size(), fence);
        history = History.none(fit.layout());
        scores = PairScores.NONE;
        return solve(Effort.THOROUGH.varianceUpdates);
    }

    private Solution minimise(int varianceUpdates) {
        int[] signs = fit.layout().axes().stream()
                .mapToInt(axis ->
                        spec.features().get(axis.input().feature()).monotone().sign())
                .toArray();
        Solution solution = new Solver(
                        new Objective(fit.layout(), design, likelihood, history), fit, signs, memory.forgets())
                .solve(varianceUpdates, effort == Effort.THOROUGH, effort.lasts());
        fit = solution.fit();
        return solution;
    }

    private Solution choosePairs(Solution first, boolean summarise) {
        if (!effort.reviews() && !summarise) {
            return first;
        }
        Solution solution = first;
        PairSearch search = new PairSearch();
        PairScores latest = scores.plus(solution, design, likelihood, effort != Effort.SUMMARY);
        int searches = history.isEmpty() ? effort.pairSearches : Math.min(1, effort.pairSearches);
        for (int round = 0; round < searches + (effort.lasts() ? 1 : 0) && searches > 0; round++) {
            double[] counts = history.addCounts(solution.rowCounts().clone());
            double counted = Math.min((double) rowsInAll, memory.rows());
            boolean wary = !history.isEmpty() || effort == Effort.SKETCH;
            List<Pair> pairs = search.next(solution, latest, counts, counted, wary, round < searches);
            if (pairs.equals(fit.layout().pairs())) {
                break;
            }
            boolean added = !fit.layout().pairs().containsAll(pairs);
            moveTo(fit.layout().axes(), pairs, false);
            solution = solve(Math.min(effort.varianceUpdates, UPDATES_AFTER_PAIRS));
            // What the earlier residuals showed may be what the new pairs explain.
            scores = added ? PairScores.NONE : scores;
            latest = round + 1 < searches || summarise ? scores.plus(solution, design, likelihood, true) : latest;
        }
        scores = summarise ? latest : scores;
        return solution;
    }

    private Likelihood unfaded(RowBuffer some) {
        return Likelihood.of(spec.loss().withConstants(fit.constants()), some, 0, some.size(), fence);
    }

    private static boolean hasWildTarget(ModelSpec spec, Fence fence, RowBuffer rows) {
        return Arrays.stream(OrderStatistics.extremes(targets(spec, rows), rows.size()))
                .anyMatch(fence::excludes);
    }

    private static Fence fence(ModelSpec spec, Learned before, RowBuffer recent) {
        if (spec.loss().targetKind() != TargetKind.NUMBER) {
            return Fence.OPEN;
        }
        double[] earlier = OrderStatistics.of(targets(spec, before.sample()), before.sample());
        int ends = OrderStatistics.EXTREMES;
        if (earlier.length > 2 * ends && before.extremes().length > 0) {
            earlier =
                    OrderStatistics.joined(Arrays.copyOfRange(earlier, ends, earlier.length - ends), before.extremes());
        }
        return Fence.around(OrderStatistics.joined(earlier, OrderStatistics.of(targets(spec, recent), recent)));
    }
}
