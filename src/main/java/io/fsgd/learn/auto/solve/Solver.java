package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.Solves;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.solve.Objective.Point;
import io.fsgd.learn.kernel.Parallel;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Minimises an {@link Objective} plus its penalty by Newton steps, and between them moves the {@link Variances} towards
 * the maximum of the marginal likelihood. An instance holds the iterates of one solve.
 */
public final class Solver {
    private static final int MAX_STEPS = 25;

    /** Up to this many rows, cores are twice as large. Few rows leave time for that, and their functions overlap most. */
    private static final int FEW_ROWS = 512;

    /** Steps end when they could gain less chi-square than this for each effective coefficient. */
    private static final double TOLERANCE = 0.002;

    /** Both limits widen in proportion to the independent rows past this many, since a chi-square is then less of the loss. */
    private static final double MANY_ROWS = 4096;

    private static final double MOST_LENIENCY = 4;
    /** The variances wait while a step still gains more than this for each effective coefficient. */
    private static final double FAR = 3;
    /** The variances have settled when their change is worth less chi-square than this. */
    private static final double SETTLED = 0.1;
    /** Under a logarithm or a logit, the first try of a step moves no row by more than this. */
    private static final double MAX_MOVE = 30;
    /** The first variances allow the terms this variance in all, under a logarithm or a logit. */
    private static final double LINK_VARIANCE = 1;

    private final Loss loss;
    private final Layout layout;
    private final Fit start;
    private final int outputs;
    private final Constraints constraints;
    private final Work work;
    private Objective objective;
    private Point point;
    private Expansion expansion;
    private Prior prior;
    private double[] penalties;
    private double[] constants;
    /** Whether the targets are all zero, or all of one class. The fit then stays flat, since the minimum is infinitely far. */
    private final boolean constant;

    private double dispersion;
    private double designEffect;
    private double freedom;
    /** The dispersion of a model with no terms; with a history, half a row of it no longer matters. */
    private double nullDispersion;

    private double[] functionWeights = new double[0];
    private List<Grams> grams = List.of();
    private List<Posterior> posteriors = List.of();

    private Solver(Objective given, Fit start, Constraints constraints, Work work) {
        this.start = start;
        this.constraints = constraints;
        this.work = work;
        loss = given.rows().loss();
        layout = given.layout();
        outputs = start.outputs();
        constants = start.constants();
        freedom = Math.max(1, start.freedom());
        objective = given;
        point = inUse(start.coefficients(), Variances.started(layout, start.variances(), 1));
        boolean whole = given.history().isEmpty();
        constant = whole && given.rows().isConstant() && given.rows().isAtTheEdge();
        Point flat = whole ? flat() : point;
        estimateConstants(start.isSolved() ? point : flat);
        expansion = new Expansion(objective, point, null);
        designEffect = objective.designEffect().applyAsDouble(expansion.derivatives);
        Dispersion sums = whole
                ? objective.rows().dispersion(objective.rows().at(flat.sums()))
                : expansion.noise.plus(given.history().dispersion());
        boolean curved = loss.linkFunction().isCurved();
        if (whole) {
            nullDispersion = curved && given.rows().isConstant() ? sums.squaredWeight() / sums.weight() : sums.ratio();
        }
        dispersion = Math.max(sums.ratio(), nullDispersion);
        double scale = curved ? LINK_VARIANCE / dispersion : sums.rows() / sums.information();
        prior = start.prior().with(Variances.started(layout, start.variances(), Math.min(scale, Fit.LIMIT)));
        penalties = prior.penalties(layout);
        // With every row at hand, a start that is worse than a constant is given up.
        if (whole
                && (given.rows().isConstant()
                        || !(objective.value(point, penalties) <= objective.value(flat, penalties)))) {
            point = flat;
            estimateConstants(flat);
            expansion = new Expansion(objective, point, expansion);
        }
    }

    /**
     * Solves from a fit on the objective's layout. It changes nothing that it is given, but the count of work.
     *
     * @param updates the most updates of the variances. With none, the bands too stay as they were.
     * @param rough whether another solve will soon replace this one, which then has smaller cores
     */
    public static Solution solve(
            Objective objective, Fit start, Constraints constraints, int updates, boolean rough, Work work) {
        int limit = Core.limit(start.outputs());
        if (rough) {
            limit = Math.max(
                    limit / 2, Math.min(limit, 2 * objective.layout().axes().size()));
        } else if (objective.design().size() <= FEW_ROWS && objective.history().isEmpty()) {
            limit *= 2;
        }
        return new Solver(objective, start, constraints, work).solve(updates, limit);
    }

    private Solution solve(int updates, int coreLimit) {

        grams = IntStream.range(0, outputs)
                .mapToObj(k -> new Grams(objective, k, updates > 0, coreLimit))
                .toList();

        // 1. Take turns between a Newton step and an update of the variances, until those have settled.
        boolean settled = updates == 0;

        for (int made = 0, steps = 0; !settled; steps++) {
            boolean near = step(prior.variances(), 3).gain() < FAR * (freedom + 10)
                    || objective.rows().isQuadratic();
            if (near || steps >= MAX_STEPS + made) {
                settled = updateVariances(made == 0) < SETTLED * leniency() * (1 + freedom / 20) || ++made == updates;
            }
            settled |= work.isSpent();
        }

        // 2. Find the coefficients for those variances.
        boolean converged = converge(prior.variances());

        // 3. Work out the bands, the rates of the steps that rows will take, and the evidence for each pair.
        double[][] effective = updates > 0 ? effective() : new double[0][];
        double[][] errors = updates > 0 ? byOutput(outputs, this::errors) : start.errors();
        double[][] information = byOutput(outputs, k -> posteriors.get(k).crowdedInformation());
        double[] factors = new double[layout.blocks().size()];
        for (int k = 0; k < effective.length; k++) {
            Vectors.add(factors, 1, posteriors.get(k).bayesFactors(point.coefficients()[k], effective[k], dispersion));
        }

        // 4. Make the monotone curves so, and the predictions add up to the targets.
        double[] bends = constrain();
        balance();
        estimateDispersion();
        Fit fit = Fit.of(
                layout,
                point.coefficients(),
                prior,
                information,
                rowInformation(),
                errors,
                bends,
                constants,
                dispersion,
                freedom);
        return expansion.solution(fit, factors, designEffect, converged);
    }

    /** The point of these coefficients, with those of the blocks whose variance is zero set to zero. */
    private Point inUse(double[][] coefficients, double[] used) {
        double[][] kept = byOutput(outputs, k -> coefficients[k].clone());
        for (Layout.Placed placed : layout.blocks()) {
            for (int k = 0; k < outputs && used[placed.number()] == 0; k++) {
                Arrays.fill(kept[k], placed.at(), placed.end(), 0);
            }
        }
        double[][] tables = byOutput(outputs, k -> constraints.addedTo(layout.expand(kept[k], used)));
        return new Point(kept, tables, objective.design().predict(layout, tables));
    }

    private Point flat() {
        double[] intercepts = objective.rows().constants(outputs);
        Point flat = new Point(
                new double[outputs][layout.size()],
                new double[outputs][layout.cells()],
                new double[outputs][objective.design().size()]);
        if (constraints.fixed().length > 0) {
            flat = inUse(flat.coefficients(), new double[layout.blocks().size()]);
            intercepts[0] -= Vectors.sum(flat.sums()[0], 0, flat.sums()[0].length) / flat.sums()[0].length;
        }
        for (int k = 0; k < outputs; k++) {
            shift(flat, k, intercepts[k]);
        }
        return flat;
    }

    private static void shift(Point point, int output, double by) {
        point.coefficients()[output][0] += by;
        point.tables()[output][0] += by;
        double[] sums = point.sums()[output];
        for (int r = 0; r < sums.length; r++) {
            sums[r] += by;
        }
    }

    /** Takes Newton steps until little is left to gain, and says whether it got there. */
    private boolean converge(double[] free) {
        for (int steps = 1; ; steps++) {
            Progress progress = step(free, 1);
            boolean exact = objective.rows().isQuadratic() && progress.complete();
            if (exact || progress.gain() <= 30 * tolerance()) {
                return true;
            }
            if (!progress.moved() || steps == MAX_STEPS || work.isSpent()) {
                // What is left is less than the sampling error, unless the last step promised more than that.
                return progress.gain() < freedom + 10;
            }
        }
    }

    /** In chi-square. The dispersion is that of the rows with large errors, and those with small ones need finer steps. */
    private double tolerance() {
        return TOLERANCE * leniency() * (freedom + 10) / objective.rows().unevenness();
    }

    /**
     * Only the mean of a noisy target gets any. Classes may be nearly separable, and then have little loss however many
     * rows there are. Under a robust loss the curvature is itself an estimate, which makes the steps too short.
     */
    private double leniency() {
        if (objective.rows().varianceIsKnown() || !loss.estimand().isMean()) {
            return 1;
        }
        return Math.max(1, Math.min(objective.design().size() / designEffect / MANY_ROWS, MOST_LENIENCY));
    }

    /**
     * What came of one Newton step.
     *
     * @param gain the chi-square that it promised
     * @param complete whether it was the whole Newton step
     * @param moved whether some part of it lowered the objective
     */
    private record Progress(double gain, boolean complete, boolean moved) {}

    /**
     * Takes one Newton step, halved until it lowers the objective.
     *
     * @param free the variances, with zero for each block that may not move
     * @param looseness a multiple of the tolerance
     */
    private Progress step(double[] free, double looseness) {
        Solves.announceStep();
        double[] own = free == prior.variances() ? penalties : prior.with(free).penalties(layout);
        Posterior[] each = new Posterior[outputs];
        Parallel.run(
                outputs,
                (double) outputs * layout.cells() * 100,
                k -> each[k] = new Posterior(
                        layout, expansion.moments.get(k), grams.get(k).at(expansion, prior), own));
        posteriors = List.of(each);
        for (int k = 0; k < outputs; k++) {
            work.add(4 * objective.pass() + grams.get(k).takeWork());
        }
        estimateDispersion();
        if (constant) {
            return new Progress(0, true, false);
        }
        Expansion.Step step = expansion.step(free, own, posteriors, looseness * tolerance() * dispersion, work);

        if (!(step.gain() > 0)) {
            return new Progress(0, true, false);
        }
        double length = 1;
        if (loss.linkFunction().isCurved()) {
            double most = Stream.of(step.change().sums())
                    .flatMapToDouble(Arrays::stream)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            length = Math.min(1, MAX_MOVE / most);
        }
        Point next = point.plus(length, step.change());
        if (!objective.rows().isQuadratic()) {
            double before = objective.value(point, own);
            while (!(objective.value(next, own) <= before - length * step.gain() / 20)) {
                length /= 2;
                if (length < 1e-9) {
                    return new Progress(step.gain() / dispersion, false, false);
                }
                next = point.plus(length, step.change());
            }
        }
        point = next;
        expansion = expansion.movedTo(point, length, step.rowGradient());
        return new Progress(step.gain() / dispersion, step.complete(), true);
    }

    /** Returns about how much chi-square the change is worth. */
    private double updateVariances(boolean first) {
        double[][] effective = effective();
        double[] rows = rowsOfFunctions();
        double[][] squares = expansion.rowSquares();
        List<Variances.Output> evidence = IntStream.range(0, outputs)
                .mapToObj(k -> DayShocks.allowedFor(
                        objective,
                        expansion,
                        prior,
                        expansion.evidence(
                                k, effective[k], dispersion, Vectors.scaled(squares[k], designEffect), rows)))
                .toList();
        Prior updated = new Variances(
                        layout, prior, evidence, dispersion, loss.linkFunction().isCurved())
                .updated();
        for (int k = 0; k < outputs && first; k++) {
            for (Posterior.Gram gram : posteriors.get(k).grams()) {
                Collinearity.raise(layout, gram, evidence.get(k), dispersion, updated.variances());
            }
        }
        double worth = 0;
        boolean dropped = false;
        for (Layout.Placed placed : layout.blocks()) {
            double before = prior.variances()[placed.number()];
            double after = updated.variances()[placed.number()];
            double change = before > 0 && after > 0 ? PortableMath.log(after / before) : 0;
            worth += before == 0 && after > 0 ? freedom : 0;
            dropped |= before > 0 && after == 0;
            for (int k = 0; k < outputs && change != 0; k++) {
                worth += change * change * sensitivity(effective[k], placed);
            }
        }
        for (int j = 0; j < layout.size(); j++) {
            worth += updated.outliers()[j] > 2 * prior.outliers()[j] ? freedom : 0;
        }
        prior = updated;
        penalties = prior.penalties(layout);
        if (dropped) {
            point = inUse(point.coefficients(), prior.variances());
        }
        Likelihood former = objective.rows();
        estimateConstants(point);
        worth += objective.rows().changeOfScales(former);
        if (dropped || constants.length > 0) {
            expansion = new Expansion(objective, point, expansion);
        }
        return worth;
    }

    /** The chi-square that a change of one in the logarithm of a block's variance is worth. */
    private static double sensitivity(double[] effective, Layout.Placed placed) {
        double sum = 0;
        for (int j = placed.at(); j < placed.end(); j++) {
            sum += effective[j] * (1 - effective[j]);
        }
        return sum;
    }

    /** Each coefficient's effective share, from which the freedom and the dispersion are brought up to date. */
    private double[][] effective() {
        double[][] effective = byOutput(outputs, k -> posteriors.get(k).effective(expansion.information(k)));
        freedom = Stream.of(effective)
                .mapToDouble(own -> 1 + Vectors.sum(own, 0, own.length))
                .reduce(0, Double::sum);
        estimateDispersion();
        return effective;
    }

    /**
     * For classes the dispersion is known. But the Laplace approximation shrinks nearly separable classes too much, so
     * it is moved halfway, on a logarithmic scale, to what the residuals show.
     */
    private void estimateDispersion() {
        designEffect = objective.designEffect().applyAsDouble(expansion.derivatives);
        Dispersion sums = noise().dependent(designEffect);
        dispersion = objective.rows().varianceIsKnown()
                ? sums.squaredWeight()
                        / sums.weight()
                        * Math.sqrt(objective.rows().observedVariance(expansion.derivatives))
                : sums.estimate(
                        Math.min(freedom / objective.rows().informativeShare(expansion.derivatives), 0.9 * sums.rows()),
                        nullDispersion);
    }

    /** For each coefficient, about how many rows bear on it. */
    private double[] rowsOfFunctions() {
        if (functionWeights.length == 0) {
            double[] counts =
                    objective.history().addCounts(expansion.rowCounts().clone());
            functionWeights =
                    Moments.of(layout, counts, Moments.uncorrected(layout)).information();
        }
        return Vectors.scaled(functionWeights, noise().rows() / noise().weight());
    }

    private double[] rowInformation() {
        double rows = noise().rows();
        return expansion.moments.stream().mapToDouble(own -> own.total() / rows).toArray();
    }

    private Dispersion noise() {
        return expansion.noise.plus(objective.history().dispersion());
    }

    /** The history was summarised under the former constants, so the rows at hand move them only by their share of all. */
    private void estimateConstants(Point at) {
        Likelihood rows = objective.rows().with(loss).scaledAt(layout, objective.design(), at.sums()[0]);
        if (constants.length > 0 && rows.size() > 0) {
            double weight = Vectors.sum(rows.weights(), 0, rows.size());
            double share = weight / (weight + objective.history().weight());
            double[] own = rows.estimateConstants(at.sums()[0], Math.min(freedom * share / rows.size(), 0.5));
            constants = IntStream.range(0, own.length)
                    .mapToDouble(i -> own[i] * PortableMath.pow(start.constants()[i] / own[i], 1 - share))
                    .toArray();
        }
        objective = objective.with(rows.with(loss.withConstants(constants)));
    }

    /** The variances are uncertain too, so a block that has shrunk to nothing still has its part in the bands. */
    private double[] errors(int output) {
        Moments moments = expansion.moments.get(output);
        double[] wider = prior.with(Variances.plausible(layout, prior.variances(), moments.information()))
                .penalties(layout);
        return Arrays.stream(
                        new Posterior(layout, moments, posteriors.get(output).grams(), wider).curveVariances())
                .map(variance -> variance > 0 ? Math.min(Math.sqrt(variance * dispersion), Fit.MAX_COEFFICIENT) : 0)
                .toArray();
    }

    /**
     * Makes the curve that is furthest from monotone so, holds it there and solves for the other terms, until no curve
     * is far. Returns all that the tables hold beyond the coefficients.
     */
    private double[] constrain() {
        double[] bends = constraints.fixed();
        double[] free = prior.variances().clone();
        int[] open = constraints.signs().clone();
        while (true) {
            Bend bend = Bend.greatest(layout, point.tables()[0], expansion.information(0), open);
            if (bend == null || !(bend.cost() > dispersion)) {
                return bends;
            }
            open[bend.input()] = 0;
            layout.blocksOf(Layout.curve(bend.input())).forEach(placed -> free[placed.number()] = 0);
            bends = bends.length == 0 ? bend.change() : Vectors.plus(bends, 1, bend.change());
            double[][] sums = {objective.design().predict(layout, bend.change())};
            point = point.plus(1, new Point(new double[1][layout.size()], new double[][] {bend.change()}, sums));
            expansion = new Expansion(objective, point, expansion);
            converge(free);
        }
    }

    /** Newton steps on the intercept alone, so that the predictions add up to the targets whatever the tolerance. */
    private void balance() {
        for (int step = 0; step < 3 && outputs == 1 && !constant; step++) {
            double gradient = expansion.gradient[0][0];
            double shift = -gradient / expansion.moments.get(0).total();
            boolean exact = objective.rows().isQuadratic();
            if (!(-gradient * shift > (exact ? 1e-12 : 1e-3) * dispersion)
                    || !loss.estimand().isMean()
                    || !(exact || Math.abs(shift) <= 1)) {
                return;
            }
            point = point.copy();
            shift(point, 0, shift);
            expansion = expansion.movedTo(point, shift, expansion.rowInformation);
        }
    }
}
