package io.fsgd.learn.auto.solve;

import static io.fsgd.learn.auto.solve.Objective.byOutput;

import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.solve.Objective.Point;
import io.fsgd.learn.kernel.Parallel;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Minimises an {@link Objective} plus its penalty by Newton steps, and between them moves the {@link Variances} towards
 * the maximum of the marginal likelihood. One instance makes one solve.
 */
public final class Solver {
    private static final int MAX_STEPS = 25;
    private static final int FEW_ROWS = 512;
    /** Steps end when they could gain less chi-square than this for each effective coefficient. */
    private static final double TOLERANCE = 0.002;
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
    private final int[] signs;
    private final boolean serial;
    private Objective objective;
    private Point point;
    private Expansion expansion;
    private double[] variances;
    private double[] penalties;
    private double[] constants;
    private double dispersion;
    private double freedom;
    /** The dispersion of a model with no terms; with a history, half a row of it no longer matters. */
    private double nullDispersion;

    private List<Grams> grams = List.of();
    private List<Posterior> posteriors = List.of();

    /**
     * From a fit on the objective's layout.
     *
     * @param signs for each input, 1 if its curve must rise, -1 if it must fall, and else 0
     * @param serial whether the rows are a time series, whose errors may be correlated and then say less
     */
    public Solver(Objective given, Fit start, int[] signs, boolean serial) {
        this.serial = serial;
        this.start = start;
        this.signs = signs;
        loss = given.rows().loss();
        layout = given.layout();
        outputs = start.outputs();
        constants = start.constants();
        freedom = Math.max(1, start.freedom());
        objective = given;
        point = inUse(start.coefficients(), Variances.started(layout, start.variances(), 1));
        boolean whole = given.history().isEmpty();
        // With every row at hand, a start that is worse than a constant is given up.
        Point flat = whole ? flat() : point;
        estimateConstants(flat);
        expansion = new Expansion(objective, point, null);
        Dispersion sums =
                !whole ? noise() : objective.rows().dispersion(objective.rows().at(flat.sums()));
        boolean linked = loss.linkFunction() != Link.IDENTITY;
        if (whole) {
            nullDispersion = linked && given.rows().isConstant() ? sums.squaredWeight() / sums.weight() : sums.ratio();
        }
        dispersion = Math.max(sums.ratio(), nullDispersion);
        double scale = linked ? LINK_VARIANCE / dispersion : sums.rows() / sums.information();
        variances = Variances.started(layout, start.variances(), Math.min(scale, Fit.LIMIT));
        penalties = Variances.penalties(layout, variances);
        if (whole && !(objective.value(point, penalties) <= objective.value(flat, penalties))) {
            point = flat;
            expansion = new Expansion(objective, point, expansion);
        }
    }

    /** Solves with up to this many updates of the variances. With none, the bands too stay as they were. */
    public Solution solve(int updates) {
        return solve(updates, false, true);
    }

    /**
     * The same with more choices.
     *
     * @param thorough whether cores may be twice as large, where few rows leave time for them
     * @param lasting false if another solve will soon replace this one, which then has smaller cores and leaves the
     *     bands as they were
     */
    public Solution solve(int updates, boolean thorough, boolean lasting) {
        int limit = Core.limit(outputs);
        if (!lasting) {
            limit = Math.max(limit / 2, Math.min(limit, 2 * layout.axes().size()));
        } else if (thorough
                && objective.design().size() <= FEW_ROWS
                && objective.history().isEmpty()) {
            limit *= 2;
        }
        int most = limit;
        grams = IntStream.range(0, outputs)
                .mapToObj(k -> new Grams(objective, k, updates > 0, most))
                .toList();
        boolean settled = updates == 0;
        for (int made = 0, steps = 0; !settled; steps++) {
            boolean near = step(variances, 3) < FAR * (freedom + 10)
                    || objective.rows().isQuadratic();
            if (near || steps >= MAX_STEPS + made) {
                settled = updateVariances(made == 0) < SETTLED * (1 + freedom / 20) || ++made == updates;
            }
        }
        converge(variances);
        double[][] effective = updates > 0 ? effective() : new double[0][];
        double[][] errors = updates > 0 && lasting ? byOutput(outputs, this::errors) : start.errors();
        double[][] information = byOutput(outputs, k -> posteriors.get(k).crowdedInformation());
        double[] factors = Variances.bayesFactors(
                layout, variances, Arrays.copyOf(point.coefficients(), effective.length), effective, dispersion);
        double[] bends = constrain();
        balance();
        estimateDispersion();
        Fit fit = Fit.of(
                layout,
                point.coefficients(),
                variances,
                information,
                rowInformation(),
                errors,
                bends,
                constants,
                dispersion,
                freedom);
        return expansion.solution(fit, factors);
    }

    /** The point of these coefficients, with those of the blocks whose variance is zero set to zero. */
    private Point inUse(double[][] coefficients, double[] used) {
        double[][] kept = byOutput(outputs, k -> coefficients[k].clone());
        for (Layout.Placed placed : layout.blocks()) {
            for (int k = 0; k < outputs && used[placed.number()] == 0; k++) {
                Arrays.fill(kept[k], placed.at(), placed.end(), 0);
            }
        }
        double[][] tables = byOutput(outputs, k -> layout.expand(kept[k], used));
        return new Point(kept, tables, byOutput(outputs, k -> objective.design().predictAgain(layout, tables[k])));
    }

    private Point flat() {
        double[] intercepts = objective.rows().constants(outputs);
        Point flat = new Point(
                new double[outputs][layout.size()],
                new double[outputs][layout.cells()],
                new double[outputs][objective.design().size()]);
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

    private void converge(double[] free) {
        double gain = Double.POSITIVE_INFINITY;
        for (int steps = 0;
                steps < MAX_STEPS
                        && gain > (objective.rows().isQuadratic() ? Double.MAX_VALUE : 30 * TOLERANCE * (freedom + 10));
                steps++) {
            gain = step(free, 1);
        }
    }

    /**
     * Takes one Newton step, halved until it lowers the objective, and returns the chi-square that it promised.
     *
     * @param free the variances, with zero for each block that may not move
     * @param slack a multiple of the tolerance
     */
    private double step(double[] free, double slack) {
        double[] own = free == variances ? penalties : Variances.penalties(layout, free);
        Posterior[] each = new Posterior[outputs];
        Parallel.run(
                outputs,
                (double) outputs * layout.cells() * 100,
                k -> each[k] = new Posterior(
                        layout, expansion.moments.get(k), grams.get(k).at(expansion, variances), own));
        posteriors = List.of(each);
        estimateDispersion();
        Expansion.Step step = expansion.step(free, own, posteriors, slack * TOLERANCE * (freedom + 10) * dispersion);
        if (!(step.gain() > 0)) {
            return 0;
        }
        double length = 1;
        if (loss.linkFunction() != Link.IDENTITY) {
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
                    return 0;
                }
                next = point.plus(length, step.change());
            }
        }
        point = next;
        expansion = expansion.movedTo(point, length, step.rowGradient());
        return step.gain() / dispersion;
    }

    /** Returns about how much chi-square the change is worth. */
    private double updateVariances(boolean first) {
        double[][] effective = effective();
        List<Variances.Output> evidence = IntStream.range(0, outputs)
                .mapToObj(k -> expansion.evidence(k, effective[k], dispersion))
                .toList();
        double[] updated = new Variances(
                        layout, variances, evidence, dispersion, rowInformation(), loss.linkFunction() != Link.IDENTITY)
                .updated();
        for (int k = 0; k < outputs && first; k++) {
            for (Posterior.Gram gram : posteriors.get(k).grams()) {
                Collinearity.raise(layout, gram, evidence.get(k), dispersion, updated);
            }
        }
        double worth = 0;
        boolean dropped = false;
        for (Layout.Placed placed : layout.blocks()) {
            double before = variances[placed.number()];
            double after = updated[placed.number()];
            double change = before > 0 && after > 0 ? PortableMath.log(after / before) : 0;
            worth += before == 0 && after > 0 ? freedom : 0;
            dropped |= before > 0 && after == 0;
            for (int k = 0; k < outputs && change != 0; k++) {
                worth += change * change * sensitivity(effective[k], placed);
            }
        }
        variances = updated;
        penalties = Variances.penalties(layout, variances);
        if (dropped) {
            point = inUse(point.coefficients(), variances);
        }
        estimateConstants(point);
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
        Dispersion sums = noise();
        dispersion = objective.rows().varianceIsKnown()
                ? sums.squaredWeight()
                        / sums.weight()
                        * Math.sqrt(objective.rows().observedVariance(expansion.derivatives))
                : sums.estimate(Math.min(freedom, 0.9 * sums.rows()), nullDispersion);
        dispersion *= serial ? objective.rows().serialFactor(expansion.derivatives) : 1;
    }

    private double[] rowInformation() {
        double rows = noise().rows();
        return expansion.moments.stream().mapToDouble(own -> own.total() / rows).toArray();
    }

    private Dispersion noise() {
        return expansion.noise.plus(objective.history().dispersion());
    }

    /** A few rows beside a long history are not enough to estimate them anew. */
    private void estimateConstants(Point at) {
        Likelihood rows = objective.rows();
        if (constants.length > 0 && (objective.history().isEmpty() || rows.size() >= 256)) {
            double all = rows.size() * (1 + objective.history().weight() / Vectors.sum(rows.weights(), 0, rows.size()));
            constants = rows.with(loss).estimateConstants(at.sums()[0], Math.min(freedom / all, 0.5));
        }
        objective = objective.with(rows.with(loss.withConstants(constants)));
    }

    /** The variances are uncertain too, so a block that has shrunk to nothing still has its part in the bands. */
    private double[] errors(int output) {
        Moments moments = expansion.moments.get(output);
        double[] wider = Variances.penalties(layout, Variances.plausible(layout, variances, moments.information()));
        return Arrays.stream(
                        new Posterior(layout, moments, posteriors.get(output).grams(), wider).curveVariances())
                .map(variance -> variance > 0 ? Math.min(Math.sqrt(variance * dispersion), Fit.MAX_COEFFICIENT) : 0)
                .toArray();
    }

    /**
     * Makes the curve that is furthest from monotone so, holds it there and solves for the other terms, until no curve
     * is far. Returns what was added to the tables.
     */
    private double[] constrain() {
        double[] bends = new double[0];
        double[] free = variances.clone();
        int[] open = signs.clone();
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
        for (int step = 0; step < 3 && outputs == 1; step++) {
            double gradient = expansion.gradient[0][0];
            double shift = -gradient / expansion.moments.get(0).total();
            boolean exact = objective.rows().isQuadratic();
            if (!(-gradient * shift > (exact ? 1e-12 : 1e-3) * dispersion)
                    || !loss.estimand().isMean()
                    || !(exact || Math.abs(shift) <= 1)) {
                return;
            }
            point = point.plus(0, point);
            shift(point, 0, shift);
            expansion = expansion.movedTo(point, shift, expansion.rowInformation);
        }
    }
}
