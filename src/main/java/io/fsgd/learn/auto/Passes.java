package io.fsgd.learn.auto;

import io.fsgd.learn.DivergedException;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Rows;
import io.fsgd.learn.auto.design.Axes;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.auto.input.Vocabulary;
import io.fsgd.learn.auto.solve.Constraints;
import io.fsgd.learn.auto.solve.Effort;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.auto.solve.Objective;
import io.fsgd.learn.auto.solve.Solution;
import io.fsgd.learn.auto.solve.Solver;
import io.fsgd.learn.auto.solve.Summary;
import io.fsgd.learn.auto.solve.Ties;
import io.fsgd.learn.auto.solve.Work;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.LevelNames;
import io.fsgd.learn.kernel.Vectors;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Internal. Learns rows that are spread over many machines, in a few passes. Not thread-safe.
 *
 * <p>An ordinary learner chooses the knots and the pairs on a uniform sample. Each {@link Pass} then gives the exact
 * gradient of all rows at the fit so far. With the curvature between terms taken from the sample, that makes an
 * approximate Newton step, as in Shamir, Srebro and Zhang's DANE. The variances are chosen anew at each step, so finer
 * functions come into use as all the rows call for them.
 *
 * <pre>{@code
 * Passes passes = new Passes(spec, sample);
 * while (!passes.isDone()) {
 *     Pass pass = passes.next();   // The workers get pass.state(), and add their rows to pass.none().
 *     double loss = passes.step(mergedFindings);
 * }
 * Learner learner = passes.learner();
 * }</pre>
 */
public final class Passes {
    public static final int MOST = 10;

    /** The passes end when one changes the expected loss by less than this share. */
    private static final double SETTLED = 5e-4;
    /**
     * This share of the curvature comes from the information at each node, and the rest from the sample. The first
     * misses how terms overlap, and the second is noisy where it has few rows.
     */
    private static final double SHARE_OF_NODES = 0.35;
    /** After a step that raised the loss, the information at the nodes is multiplied by this. */
    private static final double DAMPING = 4;

    private final ModelSpec spec;
    private final AutoLearner.Parts start;
    private final Design sample;
    private Vocabulary vocabulary;
    private Fit fit;
    private boolean converged;
    private @Nullable Evaluated best;
    private double damping = 1;
    private int made;
    private boolean settled;

    /** A fit, and what all the rows say at it. */
    private record Evaluated(Fit fit, boolean converged, Pass.Findings findings) {
        /** The loss to expect on as many new rows, by Akaike's correction for what was fitted. */
        double expectedLoss(double dispersion) {
            return findings.loss() + fit.freedom() * dispersion;
        }
    }

    /**
     * Learns the sample.
     *
     * @param rows a uniform sample of about {@link #sampleRows}, with at least one row of each class
     * @throws InvalidSpecException if the model cannot be learned in passes, or no row has weight
     */
    public Passes(ModelSpec spec, Rows rows) {
        check(spec);
        this.spec = spec;
        AutoLearner learner = AutoLearner.create(new ModelSpec(
                spec.features(), spec.loss(), spec.offset(), spec.interactions(), null, spec.frequency(), rows.size()));
        learner.learn(rows, Order.DEFAULT);
        start = learner.parts();
        if (start.recent().size() == 0) {
            throw new InvalidSpecException(
                    "No row of the sample has a weight above zero, so there is nothing to learn.");
        }
        sample = new Design(start.recent());
        vocabulary = start.vocabulary();
        fit = start.learned().fit();
        converged = start.learned().report().converged();
    }

    /** Refuses a model that cannot be learned in passes, with the reason. */
    public static void check(ModelSpec spec) {
        new AutoMethod().check(spec);
        if (spec.forgetting() != null) {
            throw new InvalidSpecException(
                    "'forgetting' needs the rows in their order, which passes over partitions do not keep. Leave it out, and give older rows less weight.");
        }
        if (spec.timing() != null) {
            throw new InvalidSpecException(
                    "A model with a 'time' follows each series in the order of time, which passes over partitions do not keep. Set \"time\": \"none\" to use the timestamp as an ordinary feature.");
        }
    }

    /** How many rows the sample should have. It does not depend on how many there are in all. */
    public static int sampleRows(ModelSpec spec, int classes) {
        return Memory.of(spec).block(Input.of(spec).size(), Math.max(1, classes));
    }

    public boolean isDone() {
        return settled || made == MOST;
    }

    /** The pass to make now. */
    public Pass next() {
        Learned learned = start.learned();
        return new Pass(
                spec,
                vocabulary,
                Learned.of(fit, new double[fit.layout().cells()], learned.fence(), Past.none(fit.layout())));
    }

    /** Takes the findings of the {@link #next} pass in all rows, and returns its loss as the metrics would give it. */
    public double step(Pass.Findings findings) {
        made++;
        Evaluated from = best;
        Evaluated now = new Evaluated(fit, converged, findings);
        // Two fits are compared under one dispersion, or an overfitted sample would win by its own small estimate.
        double dispersion = fit.dispersion();
        double change = from == null ? -1 : now.expectedLoss(dispersion) / from.expectedLoss(dispersion) - 1;
        if (from != null && change > SETTLED) {
            damping *= DAMPING;
        } else {
            from = now;
            best = now;
            settled = !(change < -SETTLED) || findings.weighted() <= sample.size();
        }
        if (!isDone()) {
            Solution solution = stepFrom(from);
            if (!solution.fit().isBounded()) {
                throw new DivergedException(
                        "The coefficients overflowed. Look for a target, a weight or an offset that is far too large.");
            }
            fit = withLevels(solution.fit(), findings.newLevels());
            converged = solution.converged();
        }
        return spec.loss()
                .measure()
                .report(findings.measured() / findings.summary().noise().weight());
    }

    /**
     * An ordinary learner with the best fit that a pass has seen. Its history is the summary of all rows at that fit,
     * and its metrics and intervals are those of the sample. This object must not be used again.
     */
    public Learner learner() {
        Evaluated last = Objects.requireNonNull(best, "No pass has been made.");
        Pass.Findings findings = last.findings();
        Memory memory = Memory.of(spec);
        RowBuffer rows = start.recent();
        int keep = memory.keep(rows.inputs(), vocabulary.outputs());
        long count = Math.max(findings.weighted(), rows.size());
        boolean keepsAll = count == rows.size() && count <= keep;
        start.scorecard()
                .countUnscored(Math.max(0, findings.rows() - start.scorecard().rows()));
        return new AutoLearner(
                spec,
                vocabulary,
                keepsAll ? start.learned() : summarised(last, keep),
                keepsAll ? rows : new RowBuffer(rows.inputs()),
                new Schedule(memory, count),
                start.scorecard(),
                start.intervals());
    }

    private Solution stepFrom(Evaluated from) {
        Fit at = from.fit();
        Summary all = from.findings().summary();
        double multiplicity = all.noise().weight() / Vectors.sum(likelihood(1).weights(), 0, sample.size());
        Likelihood rows = likelihood((1 - SHARE_OF_NODES) * multiplicity);
        double designEffect = start.learned().report().designEffect();
        Objective objective =
                new Objective(at.layout(), sample, rows, History.none(at.layout()), unused -> designEffect);
        Summary rest = all.beside(objective.summaryAt(at), SHARE_OF_NODES)
                .damped(damping, all, spec.loss().linkFunction().isCurved());
        return Solver.solve(
                objective.with(history(at, rest)),
                at,
                Constraints.of(spec, at.layout(), vocabulary),
                Effort.REVIEW.varianceUpdates(),
                false,
                Work.unbounded());
    }

    private Learned summarised(Evaluated last, int keep) {
        Fit at = last.fit();
        Summary all = last.findings().summary();
        Learned first = start.learned();
        RowBuffer none = new RowBuffer(start.recent().inputs());
        RowBuffer kept = Sample.merged(none, 0, start.recent(), r -> 1, (int) (RowsAtHand.SAMPLE_SHARE * keep), 0);
        Report report = first.report();
        return new Learned(
                at,
                all.counts(),
                Ties.among(spec, at, all.counts(), first.fence(), none, start.recent()),
                first.fence(),
                first.lacking(),
                new Past(history(at, all), kept, 0),
                new Report(
                        last.converged() && settled,
                        report.iterations(),
                        report.rows(),
                        report.designEffect(),
                        report.expectedLoss(),
                        0));
    }

    private History history(Fit at, Summary rows) {
        return History.none(at.layout()).plus(at, rows).correlatedAs(sample, likelihood(1), at);
    }

    /** The loss of the sample, with each row standing for this many. */
    private Likelihood likelihood(double multiplicity) {
        return Likelihood.of(
                spec.loss(),
                start.recent().scaled(RowBuffer.FREQUENCY, r -> multiplicity),
                0,
                sample.size(),
                start.learned().fence());
    }

    /** Admits levels that the sample lacked, and gives each level so far a coefficient. */
    private Fit withLevels(Fit solved, List<Set<String>> newLevels) {
        List<Input> inputs = vocabulary.inputs();
        vocabulary = new Vocabulary(
                inputs,
                IntStream.range(0, inputs.size())
                        .mapToObj(a -> vocabulary
                                .levels(a)
                                .plus(newLevels.get(a).stream().sorted().toList()))
                        .toList(),
                LevelNames.of(vocabulary.classes()));
        return solved.carried(Axes.toAllLevels(solved.layout(), vocabulary.slots()));
    }
}
