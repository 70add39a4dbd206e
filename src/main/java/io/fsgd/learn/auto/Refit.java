package io.fsgd.learn.auto;

import io.fsgd.learn.DivergedException;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.design.Axes;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Vocabulary;
import io.fsgd.learn.auto.pairs.PairScores;
import io.fsgd.learn.auto.pairs.PairSearch;
import io.fsgd.learn.auto.solve.Constraints;
import io.fsgd.learn.auto.solve.Effort;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.auto.solve.Objective;
import io.fsgd.learn.auto.solve.Omission;
import io.fsgd.learn.auto.solve.SampleCheck;
import io.fsgd.learn.auto.solve.Solution;
import io.fsgd.learn.auto.solve.Solver;
import io.fsgd.learn.auto.solve.Ties;
import io.fsgd.learn.auto.solve.Work;
import io.fsgd.learn.fitted.Support;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Loss;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One solve of the objective on the recent rows and the history, with all that goes with it. {@link #solve} has the
 * whole method. An instance holds only what it was given, and each step returns what it found.
 */
final class Refit {
    /** Pairs are looked for from this many rows on. */
    private static final int ROWS_FOR_PAIRS = 100;

    private static final int UPDATES_AFTER_PAIRS = 5;
    /** A correction of the history that is worth less chi-square than this does not call for another solve. */
    private static final double NEGLIGIBLE_IMBALANCE = 0.01;

    /** After one that is worth this much the variances are chosen anew, and it may not be the last. */
    private static final double NOTABLE_IMBALANCE = 4;
    /** A step that solves again after each of its corrections makes no more than this many. */
    private static final int MAX_CORRECTIONS = 4;

    private final ModelSpec spec;
    private final Vocabulary vocabulary;
    private final Memory memory;
    private final Learned before;
    private final RowBuffer recent;
    private final Design design;
    private final long rowsInAll;
    private final Plan plan;
    private final Effort effort;
    private final Work work;
    private final RowsAtHand atHand;

    /**
     * An objective, and the fit to start from.
     *
     * @param lacking see {@link Learned#lacking}
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Problem(Objective objective, Fit fit, double[] lacking) {
        Problem with(Objective other, Fit otherFit) {
            return new Problem(other, otherFit, lacking);
        }

        Problem with(History other) {
            return with(objective.with(other), fit);
        }

        History history() {
            return objective.history();
        }
    }

    /**
     * A solution, and the problem of going on from it.
     *
     * @param isSound false if it lies where the history's quadratic no longer holds
     */
    private record Solved(Problem problem, Solution solution, boolean isSound) {}

    /**
     * What is asked of a solve.
     *
     * @param summarise whether the recent rows must then go into the history
     * @param outdated whether the history rests on terms that the model no longer has
     * @param toCome how many more rows are known to follow, for which the sample leaves room
     */
    record Plan(Effort effort, Work work, boolean summarise, boolean outdated, int toCome) {}

    /** The history must have faded already, and the design is that of the recent rows. */
    Refit(
            ModelSpec spec,
            Vocabulary vocabulary,
            Learned before,
            RowBuffer recent,
            Design design,
            long rowsInAll,
            Plan plan) {
        this.spec = spec;
        this.vocabulary = vocabulary;
        this.before = before;
        this.recent = recent;
        this.design = design;
        this.rowsInAll = rowsInAll;
        this.plan = plan;
        effort = plan.effort();
        work = plan.work();
        memory = Memory.of(spec);
        atHand = new RowsAtHand(spec, before, recent, rowsInAll);
    }

    /** Solves for the levels and classes so far. */
    Learned solve() {
        // 1. Choose knots that suit the rows, and carry the last fit and the history over to them.
        Problem problem = onNewKnots(atHand.designEffect());
        // The sample says all that there is to say about rows of one target, and their quadratic is degenerate.
        boolean constant =
                atHand.isSampled() && atHand.sampleLikelihood(problem.lacking()).isConstant();
        boolean givenUp = atHand.isSampled() && plan.outdated();

        // 2. Minimise the penalised likelihood. A review also chooses the variances.
        Solved solved = constant || givenUp ? fromSample(problem) : minimise(problem, effort.varianceUpdates());

        // 3. Count the rows from before a feature was added only as far as the later ones bear them out.
        solved = weighOmissions(solved);

        // 4. Add the pairs that the residuals call for, and drop those that have not earned their place.
        if (searchesPairs() && effort.reviews() && solved.isSound()) {
            solved = choosePairs(solved);
        }

        // 5. Give the history up if the sample contradicts it, and let the sample stand in for its rows.
        if (!solved.isSound() || isContradicted(solved.problem())) {
            givenUp = true;
            solved = fromSample(solved.problem());
        }

        if (!solved.solution().fit().isBounded()) {
            throw new DivergedException(
                    "The coefficients overflowed in this batch, so nothing was learned. Look for a target, a weight or an offset that is far too large.");
        }

        // 6. Put the recent rows into the history and the sample, if there are too many to keep.
        Past past = before.past().with(solved.problem().history());
        if (plan.summarise()) {
            past = atHand.summarised(
                    solved.problem()
                            .history()
                            .plus(solved.problem().fit(), solved.solution().rows()),
                    vocabulary.outputs(),
                    plan.toCome());
        } else if (givenUp || constant) {
            past = past.with(atHand.historyOfSample(
                    solved.problem().fit(), solved.problem().lacking()));
        }

        return described(solved, past, givenUp);
    }

    private Problem onNewKnots(ToDoubleFunction<Likelihood.Derivatives> designEffect) {
        List<Axis> axes = new Axes(
                        before.past().sample(), recent, !before.history().isEmpty(), effort.reviews())
                .after(before.layout().axes(), vocabulary.slots());
        Objective objective = new Objective(
                before.layout(), design, atHand.recentLikelihood(before.lacking()), before.history(), designEffect);
        Problem given = new Problem(objective, before.fit(), before.lacking());
        Problem problem = moved(given, new Layout(axes, before.layout().pairs()), effort == Effort.REVIEW);
        if (vocabulary.outputs() == problem.fit().outputs()) {
            return problem;
        }
        Fit fit = problem.fit().withOutputs(vocabulary.outputs(), PortableMath.log((double) rowsInAll));
        return problem.with(problem.objective().with(problem.history().withOutputs(fit.tables())), fit);
    }

    /** Carries a problem over, and estimates the history's correlations anew if asked or if they no longer hold. */
    private Problem moved(Problem problem, Layout to, boolean correlate) {
        Layout from = problem.fit().layout();
        Problem moved = problem;
        boolean stale = correlate;
        if (!to.axes().equals(from.axes()) || !to.pairs().equals(from.pairs())) {
            Transfer transfer = new Transfer(from, to);
            moved = problem.with(
                    problem.objective().on(to, problem.history().carried(transfer, problem.fit())),
                    problem.fit().carried(transfer));
            stale |= transfer.changesFunctions();
        }
        return stale || !moved.history().hasCorrelations()
                ? moved.with(atHand.correlated(moved.history(), moved.fit(), moved.lacking()))
                : moved;
    }

    /**
     * Solves, and leaves the history centred on the solution. Under a logarithm or a logit the sample corrects the
     * history, and the solve is repeated for as long as that matters.
     */
    private Solved minimise(Problem problem, int varianceUpdates) {
        Solution first = solution(problem, varianceUpdates);
        Problem next = problem.with(problem.objective(), first.fit());

        if (next.history().isEmpty() || atHand.sample.size() == 0) {
            return new Solved(next.with(next.history().recentred(first.fit().tables())), first, true);
        }
        Solution solution = first;
        for (int corrections = 1; ; corrections++) {
            SampleCheck check = sampleCheck(next);
            if (check.isFarOff(before.fit().dispersion()) && atHand.isSampled()) {
                return new Solved(next, solution, false);
            }
            if (!spec.loss().linkFunction().isCurved()) {
                return new Solved(next.with(next.history().recentred(first.fit().tables())), first, true);
            }
            SampleCheck.Correction correction = check.correction();
            next = next.with(correction.history());
            if (correction.size() < NEGLIGIBLE_IMBALANCE || corrections == MAX_CORRECTIONS) {
                return new Solved(next, solution, correction.size() < NOTABLE_IMBALANCE || !atHand.isSampled());
            }
            solution = correction.size() < NOTABLE_IMBALANCE || varianceUpdates == 0
                    ? solution(next, 0).withBayesFactors(solution.bayesFactors())
                    : solution(next, varianceUpdates);
            next = next.with(next.objective(), solution.fit());
        }
    }

    private Solution solution(Problem problem, int varianceUpdates) {

        return Solver.solve(
                problem.objective(),
                problem.fit(),
                Constraints.of(spec, problem.fit().layout(), vocabulary),
                varianceUpdates,
                effort == Effort.DRAFT,
                work);
    }

    private Solved weighOmissions(Solved first) {
        Solved solved = first;
        for (int a = 0;
                a < recent.inputs()
                        && effort.reviews()
                        && first.problem().objective().rows().size() == recent.size();
                a++) {
            for (int corrections = 0;
                    before.lacking()[a] > 0 && solved.isSound() && corrections < MAX_CORRECTIONS;
                    corrections++) {
                Problem problem = solved.problem();
                double share = Omission.share(problem.objective(), solved.solution(), a);
                if (!(share < 1)) {
                    break;
                }
                double[] lacking = problem.lacking().clone();
                lacking[a] = RowBuffer.clampedWeight(lacking[a] * share);
                Objective objective = problem.objective()
                        .with(atHand.recentLikelihood(lacking))
                        .with(problem.history().thinned(share));
                solved = minimise(new Problem(objective, problem.fit(), lacking), effort.varianceUpdates());
            }
        }
        return solved;
    }

    private boolean isContradicted(Problem problem) {
        return !problem.history().isEmpty()
                && atHand.isSampled()
                && (effort.reviews() || spec.loss().linkFunction().isCurved())
                && sampleCheck(problem).contradicts();
    }

    /** Solves afresh, with the sample in place of the history. */
    private Solved fromSample(Problem problem) {
        RowBuffer rows = atHand.weightedSample().plus(memory.faded(recent));
        Layout layout = problem.fit().layout();
        Objective objective = new Objective(
                layout,
                new Design(rows),
                atHand.likelihood(rows, problem.lacking()),
                History.none(layout),
                atHand.designEffect(rows));
        Fit start = Fit.none(layout, spec.loss()).withOutputs(problem.fit().outputs(), 0);
        return minimise(new Problem(objective, start, problem.lacking()), Effort.REVIEW.varianceUpdates());
    }

    /** The first solve of a model of format 1 has only a few rows of its own, too few to judge its pairs. */
    private boolean searchesPairs() {
        return spec.interactions().search()
                && rowsInAll >= ROWS_FOR_PAIRS
                && (before.fit().isSolved()
                        || before.history().isEmpty()
                        || before.report().rows() > 0);
    }

    /** Each search may add pairs and drop others. After the last, a review drops those that the joint fit rejects. */
    private Solved choosePairs(Solved first) {
        Solved solved = first;
        PairSearch search = new PairSearch();
        int searches = solved.problem().history().isEmpty() ? effort.pairSearches() : 1;
        PairScores scores = PairScores.NONE;
        for (int round = 0;
                round < searches + (effort == Effort.REVIEW ? 1 : 0)
                        && solved.isSound()
                        && (round == 0 || !work.isSpent());
                round++) {
            Problem problem = solved.problem();
            Layout layout = problem.fit().layout();
            if (!search.isWanting()) {
                searches = Math.min(searches, round);
            }
            if (round < searches) {
                scores = PairScores.of(
                        solved.solution(),
                        problem.objective().design(),
                        problem.objective().rows(),
                        work);
            }

            List<Pair> pairs =
                    search.next(solved.solution(), scores, counts(solved), memory.total(rowsInAll), round < searches);

            if (pairs.equals(layout.pairs())) {
                break;
            }

            Solved next = minimise(
                    moved(problem, new Layout(layout.axes(), pairs), false),
                    Math.min(effort.varianceUpdates(), UPDATES_AFTER_PAIRS));
            // The history knows nothing of a new pair, so its sample must show that the pair does no more harm there
            // than good.
            if (layout.pairs().containsAll(pairs)
                    || problem.history().isEmpty()
                    || !atHand.isSampled()
                    || (next.isSound() && lossOfAllRows(next) < lossOfAllRows(solved))) {
                solved = next;
            }
        }
        return solved;
    }

    /** With the sample in place of the history, and under the loss as it stood before this solve. */
    private double lossOfAllRows(Solved solved) {
        Problem problem = solved.problem();
        Loss loss = spec.loss().withConstants(before.fit().constants());
        Likelihood earlier =
                atHand.likelihood(atHand.weightedSample(), problem.lacking()).with(loss);
        return earlier.value(problem.fit().predict(atHand.sample))
                + problem.objective().rows().with(loss).value(solved.solution().sums());
    }

    /** In place of a solve, only puts the recent rows into the history and the sample, at the fit as it stands. */
    Learned summarise() {
        Problem problem = onNewKnots(at -> 1);
        Fit fit = problem.fit();
        History history = problem.history()
                .recentred(fit.tables())
                .plus(fit, problem.objective().summaryAt(fit));
        Past past = atHand.summarised(history, vocabulary.outputs(), plan.toCome());
        return before.with(fit, past.history().addCounts(new double[fit.layout().cells()]), past);
    }

    /** Adds what a prediction needs to know its own limits, and the report. */
    private Learned described(Solved solved, Past past, boolean givenUp) {
        Solution solution = solved.solution();
        Fit fit = solution.fit();
        Objective objective = solved.problem().objective();
        double freedom = fit.freedom() / fit.outputs() * solution.designEffect() / memory.total(rowsInAll);
        // The loss of a handful of rows could be far too small by chance, and the next rows would raise a false alarm.
        boolean enoughRows = objective.rows().size() >= Math.min(Surprise.LATEST_ROWS, atHand.sample.size());
        Report report = new Report(
                solution.converged(),
                work.iterations(),
                objective.rows().size(),
                solution.designEffect(),
                enoughRows
                        ? Report.expectedLoss(objective.rows(), objective.design(), fit, solution.sums(), freedom)
                        : Report.expectedLoss(
                                atHand.sampleLikelihood(solved.problem().lacking()),
                                atHand.sample,
                                fit,
                                fit.predict(atHand.sample),
                                freedom),
                givenUp ? rowsInAll : before.report().gaveUpAt());
        double[] counts = counts(solved);
        Support support = switch (effort) {
            case REVIEW ->
                Ties.among(spec, fit, counts, atHand.fence, before.past().sample(), recent);
            case COEFFICIENTS ->
                Ties.bounded(
                        spec,
                        before.support().ties(),
                        atHand.fence,
                        before.past().sample(),
                        recent);
            default -> Support.NONE;
        };
        return new Learned(fit, counts, support, atHand.fence, solved.problem().lacking(), past, report);
    }

    private static double[] counts(Solved solved) {
        return solved.problem()
                .history()
                .addCounts(solved.solution().rows().counts().clone());
    }

    private SampleCheck sampleCheck(Problem problem) {
        return new SampleCheck(
                problem.history(), problem.fit(), atHand.sample, atHand.sampleLikelihood(problem.lacking()));
    }
}
