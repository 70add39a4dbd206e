package io.fsgd.learn.auto;

import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.Solves;
import io.fsgd.learn.State;
import io.fsgd.learn.Timing;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.auto.input.Arrivals;
import io.fsgd.learn.auto.input.Intake;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.RowOrder;
import io.fsgd.learn.auto.input.Vocabulary;
import io.fsgd.learn.auto.solve.Effort;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.auto.solve.Work;
import io.fsgd.learn.auto.step.Steps;
import io.fsgd.learn.fitted.Calendar;
import io.fsgd.learn.fitted.Fitted;
import io.fsgd.learn.fitted.FittedPredictor;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.interval.Calibration;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.learn.metrics.Scorecard;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The order of work. Rows are scored, and join the recent ones. When the {@link Schedule} says so, a {@link Refit}
 * solves the objective on them; until then, each takes one of the {@link Steps}.
 */
final class AutoLearner implements Learner {
    /** The version of the saved state. Format 1 had no such entry. */
    static final int VERSION = 3;

    /** The loss that a solve on fewer rows leads one to expect is too uncertain to warn by. */
    private static final int ROWS_TO_WARN = 100;

    /** A settled fit takes the rows of one block in this many. It is judged on at least half of one. */
    private static final int SETTLED_BLOCKS = 4;

    private final ModelSpec spec;
    private final Memory memory;
    private final Vocabulary vocabulary;
    private final Schedule schedule;
    private final Scorecard scorecard;
    private final Intervals intervals;
    private Learned learned;
    private @Nullable State savedLearned;
    private RowBuffer recent;
    private Steps steps;

    /** Null unless the model has a time. */
    private @Nullable Forecasting forecasting;
    /** How many of the last recent rows have still to take their steps. */
    private int unstepped;
    /** How many kept rows were left out when this learner was restored. If any were, it can only answer. */
    private long absentRows;

    /** From parts that agree, with no rows since the last solve. */
    AutoLearner(
            ModelSpec spec,
            Vocabulary vocabulary,
            Learned learned,
            RowBuffer recent,
            Schedule schedule,
            Scorecard scorecard,
            Intervals intervals) {
        this.spec = spec;
        this.vocabulary = vocabulary;
        this.learned = learned;
        this.recent = recent;
        this.schedule = schedule;
        this.scorecard = scorecard;
        this.intervals = intervals;
        memory = Memory.of(spec);
        steps = new Steps(learned.fit(), memory.forgets(), memory.horizon());
    }

    static AutoLearner create(ModelSpec spec) {
        List<Input> inputs = Input.of(spec);
        Memory memory = Memory.of(spec);
        Vocabulary vocabulary = Vocabulary.empty(inputs);
        AutoLearner learner = new AutoLearner(
                spec,
                vocabulary,
                Learned.none(spec, inputs),
                new RowBuffer(inputs.size()),
                new Schedule(memory, 0),
                new Scorecard(spec.loss()),
                new Intervals(spec.loss(), inputs.size(), memory.rows()));
        Timing timing = spec.timing();
        if (timing != null) {
            learner.forecasting = Forecasting.create(spec);
            if (timing.holidays() != null) {
                vocabulary.with(Calendar.of(timing.holidays().get()));
            }
        }
        return learner;
    }

    static AutoLearner restore(ModelSpec spec, State state) {
        boolean older = state.integer("version", Format2.VERSION, VERSION) == Format2.VERSION;
        List<Input> inputs = Input.of(spec);
        Memory memory = Memory.of(spec);
        Vocabulary vocabulary = Vocabulary.restore(state.child("vocabulary"), inputs);
        KeptRows rows = older ? Format2.rows(state, vocabulary) : KeptRows.restore(state, vocabulary);
        Schedule schedule = Schedule.restore(state.child("schedule"), memory);
        Scorecard scorecard = new Scorecard(spec.loss(), state.child("scorecard"));
        rows.check(spec.loss(), schedule.rows(), vocabulary.classes().size());
        State.require(schedule.rows() <= scorecard.rows(), "rows", "is more than were scored");
        Learned learned = Learned.restore(state.child("learned"), spec, vocabulary, rows.sample());
        Steps steps = Steps.restore(state.child("steps"), learned.fit(), memory.forgets(), memory.horizon());
        if (older) {
            learned = Format2.counted(spec, learned, rows.recent(), steps, schedule.rowsSinceSolve());
        }
        AutoLearner learner = new AutoLearner(
                spec,
                vocabulary,
                learned,
                rows.recent(),
                schedule,
                scorecard,
                new Intervals(spec.loss(), inputs.size(), memory.rows(), state.child("intervals")));
        learner.steps = steps;
        if (spec.timing() != null) {
            learner.forecasting = Forecasting.restore(spec, state.child("forecaster"), vocabulary);
        }
        learner.absentRows = older ? 0 : state.count("keptRows") - rows.size();
        return learner;
    }

    @Override
    public List<String> learn(Rows rows, Order order) {
        requireRows();
        boolean free = order == Order.DEFAULT && (forecasting != null || !memory.forgets());
        boolean large = free && schedule.isLarge(rows.size());
        boolean overflows = recent.size() + rows.size() > memory.block(recent.inputs(), vocabulary.outputs());
        RowOrder turns = free && forecasting != null
                ? RowOrder.by(
                        rows, forecasting.feature(vocabulary), spec.features().size())
                : new RowOrder(rows.size(), free ? scorecard.rows() : null);
        Intake intake = new Intake(rows, spec, vocabulary, turns);
        BatchWarnings batchWarnings = new BatchWarnings(spec, learned, recent);
        while (intake.remaining() > 0) {
            if (large) {
                learnStage(intake, overflows);
            } else {
                learnUntilCheck(intake);
            }
            Solves.announceRows(rows.size() - intake.remaining());
        }
        // Steps that a solve would replace are needless, so they wait until no more rows follow.
        Design design = latest(unstepped);
        step(design, learned.fit().predict(design));
        List<String> warnings = batchWarnings.after(intake, learned);
        if (forecasting != null) {
            warnings.addAll(forecasting.warnings());
        }
        warnings.addAll(scorecard.warnings());
        warnings.addAll(warnings());
        return warnings;
    }

    /** Learns the next few rows of a stream. */
    private void learnUntilCheck(Intake intake) {
        int known = vocabulary.classes().size();
        boolean solved = learned.fit().isSolved();
        Arrivals arrivals = intake.read(
                recent, solved ? Math.max(1, Math.min(schedule.untilCheck(rowsToSettle()), room() + 1)) : 1, true);
        score(arrivals, latest(arrivals.size()), known, arrivals.size(), true);
        if (arrivals.size() == 0) {
            return;
        }
        boolean newClass = vocabulary.classes().size() > known;
        if (newClass) {
            schedule.noteChange();
        }
        Effort effort = !solved || newClass ? Effort.REVIEW : schedule.due(room() < 0, rowsToSettle());
        if (effort != null) {
            Learned before = learned;
            solve(new Refit.Plan(effort, Work.bounded(), room() < 0, false, 0), new Design(recent));
            if (!solved && forecasting == null && recent.size() > 0 && !schedule.isLarge(recent.size())) {
                learned = Upgrade.withTablesOf(before, learned);
                steps = steps.after(learned.fit());
            }
        }
    }

    /**
     * Learns the next stage of a large shuffled batch.
     *
     * @param overflows whether the batch is too long to be solved whole. Once the fit has settled, its blocks are then
     * smaller, and most are only summarised.
     */
    private void learnStage(Intake intake, boolean overflows) {
        int known = vocabulary.classes().size();
        int block = memory.block(recent.inputs(), vocabulary.outputs());
        boolean settled = overflows && (double) schedule.rows() >= rowsToSettle();
        if (settled) {
            block /= SETTLED_BLOCKS;
        }
        Arrivals arrivals = intake.read(
                recent, schedule.stage(intake.remaining(), block - recent.size(), forecasting != null), false);
        Design design = latest(arrivals.size());
        score(arrivals, design, known, Math.min(arrivals.size(), 4 * Surprise.LATEST_ROWS), false);
        if (design.size() < recent.size()) {
            design = new Design(recent);
        }
        if (intake.remaining() == 0 && recent.size() > 0) {
            solve(new Refit.Plan(Effort.REVIEW, Work.unbounded(), room() < 0, false, 0), design);
        } else if (arrivals.size() > 0) {
            boolean full = recent.size() + Math.min(intake.remaining(), recent.size() / 2) > block;
            Effort effort = learned.fit().isSolved()
                    ? schedule.dueInBatch(
                            settled && full && vocabulary.classes().size() == known, intake.remaining())
                    : Effort.REVIEW;
            solve(new Refit.Plan(effort, Work.unbounded(), full, false, intake.remaining()), design);
        }
    }

    /** Where the truth may move, a fit never settles. Nor does one of few rows, which may have found little so far. */
    private double rowsToSettle() {
        if (forecasting != null || memory.forgets()) {
            return Double.POSITIVE_INFINITY;
        }
        int block = memory.block(recent.inputs(), vocabulary.outputs());
        return Math.max(learned.fit().rowsToSettle(spec.loss().linkFunction()), block / 2.0 / SETTLED_BLOCKS);
    }

    private Design latest(int rows) {
        return new Design(recent, recent.size() - rows, recent.size());
    }

    /**
     * Scores rows that have just arrived by what was predicted for them.
     *
     * @param known how many classes the fit knows
     * @param watched how many of the last of them may surprise the schedule
     * @param streaming false if a solve follows at once
     */
    private void score(Arrivals arrivals, Design design, int known, int watched, boolean streaming) {
        double[][] sums = learned.fit().predict(design);
        double[] spreads = null;
        double expectedLoss = learned.report().expectedLoss();
        if (forecasting != null) {
            spreads = forecasting.follow(
                    this::asSolved,
                    learned,
                    recent,
                    design,
                    sums[0],
                    streaming && learned.fit().isSolved() ? steps : null);
            expectedLoss = Math.max(expectedLoss, forecasting.forecaster().expectedLoss());
        } else {
            unstepped += arrivals.size();
            if (memory.forgets()) {
                step(design, sums);
            }
        }
        Scoring scoring = new Scoring(spec.loss(), scorecard, intervals, learned, recent, design);
        scoring.score(arrivals, sums, spreads, vocabulary.classes(), known);
        if (schedule.rows() - schedule.rowsSinceSolve() >= Surprise.LATEST_ROWS) {
            scoring.watch(
                    schedule.surprise(),
                    sums,
                    watched,
                    memory.total(schedule.rows() - schedule.rowsSinceSolve()),
                    expectedLoss);
        }
        schedule.count(arrivals.size());
    }

    /** Lets the last rows take their steps. In a model that forgets, their sums become what was predicted. */
    private void step(Design design, double[][] sums) {
        Loss loss = spec.loss().withConstants(learned.fit().constants());
        int from = recent.size() - design.size();
        for (int r = 0; r < design.size() && learned.fit().isSolved(); r++) {
            double[][] own = new double[sums.length][1];
            for (int k = 0; k < sums.length; k++) {
                own[k][0] = sums[k][r];
            }
            Likelihood row = Likelihood.of(loss, recent, from + r, from + r + 1, learned.fence());
            steps.count(design, r, row.weights()[0]);
            if (!spec.loss().linkFunction().hasClasses() || recent.extra(RowBuffer.TARGET)[from + r] < sums.length) {
                steps.learn(design, r, row, own);
            }
            for (int k = 0; k < sums.length; k++) {
                sums[k][r] = own[k][0];
            }
        }
        unstepped = 0;
    }

    /**
     * Solves, after the rows since the last solve have been scored.
     *
     * @param design of the recent rows
     */
    private void solve(Refit.Plan plan, Design design) {
        if (forecasting != null && learned.fit().isSolved()) {
            forecasting.score(
                    this::asSolved,
                    learned,
                    recent,
                    schedule.rowsSinceSolve(),
                    new Scoring(spec.loss(), scorecard, intervals, learned, recent, design).coverage());
        }
        refit(plan, design, standing());
    }

    /** Where the lasting terms stand, if a model with a time has rows that it cannot run through again. */
    private Forecasting.@Nullable Standing standing() {
        return forecasting == null || learned.history().isEmpty()
                ? null
                : forecasting.standing(snapshot().fitted(), recent);
    }

    private void refit(Refit.Plan plan, Design design, Forecasting.@Nullable Standing before) {
        Effort effort = plan.effort();
        Work work = plan.work();
        boolean summarise = plan.summarise();
        Solves.announce(vocabulary.outputs(), Arrays.stream(vocabulary.slots()).sum());

        Learned faded =
                learned.with(learned.fit(), learned.counts(), learned.past().with(fadedHistory()));

        Refit refit = new Refit(spec, vocabulary, faded, recent, design, schedule.rows(), plan);
        learned = effort == Effort.SUMMARY ? refit.summarise() : refit.solve();

        savedLearned = null;
        if (forecasting != null) {
            forecasting.solved(
                    asSolved(),
                    learned,
                    recent,
                    before,
                    effort.reviews(),
                    summarise ? memory.keep(recent.inputs(), 1) : 0);
        }
        if (summarise) {
            recent = new RowBuffer(recent.inputs());
        }
        // After a gross failure, the solve has learned what the trackers were chasing.
        steps = schedule.surprise().isFailing()
                ? new Steps(learned.fit(), memory.forgets(), memory.horizon())
                : steps.after(learned.fit());
        unstepped = 0;
        // Whether a surprise lasts shows only in the rows after it, so a forecaster soon looks again.
        if (forecasting != null && work.isBounded() && schedule.surprise().isAlarmed()) {
            schedule.noteChange();
        }
        schedule.solved(effort, work.isBounded(), !work.isSpent());
    }

    @Override
    public long observations() {
        return scorecard.rows();
    }

    @Override
    public Predictor predictor() {
        Snapshot snapshot = snapshot();
        Calibration calibration = intervals.calibration();
        long bytes = learned.fit().bytes() + vocabulary.bytes() + calibration.bytes();
        if (snapshot.outlooks() != null) {
            bytes += snapshot.outlooks().forecast().bytes()
                    + snapshot.outlooks().series().bytes();
        }
        return new FittedPredictor(snapshot::fitted, bytes, () -> calibration, doubts());
    }

    @Override
    public Metrics metrics() {
        return deferredMetrics().get();
    }

    @Override
    public Supplier<Metrics> deferredMetrics() {
        Map<String, Object> extras = new LinkedHashMap<>();
        extras.put("effectiveCoefficients", learned.fit().freedom());
        extras.put("sampleRows", keptRows() + absentRows);
        if (learned.report().rows() > 0) {
            extras.put("solve", learned.report().figures());
        }
        Supplier<Metrics> scores = scorecard.deferredMetrics(extras);
        List<String> warnings = warnings();
        List<Metrics.Lead> leads =
                forecasting == null ? null : forecasting.forecaster().byLead(spec.loss());
        return () -> (leads == null ? scores.get() : scores.get().withLeads(leads)).with(List.of(), warnings);
    }

    @Override
    public State state() {
        requireRows();
        if (savedLearned == null) {
            savedLearned = learned.state();
        }
        State state = new State()
                .put("version", VERSION)
                .put("schedule", schedule.state())
                .put("scorecard", scorecard.state())
                .put("intervals", intervals.state())
                .put("steps", steps.state())
                .put("vocabulary", vocabulary.state())
                .put("learned", savedLearned);
        return kept().save(forecasting == null ? state : state.put("forecaster", forecasting.state(true)));
    }

    @Override
    public State stateWithoutRows() {
        Learned all = absorbed();
        Learned summary = all.with(all.fit(), all.counts(), atHand(all).withoutRows());
        State state = new AutoLearner(
                        spec,
                        vocabulary,
                        summary,
                        new RowBuffer(recent.inputs()),
                        new Schedule(memory, schedule.rows()),
                        scorecard,
                        intervals)
                .state();
        return forecasting == null ? state : state.put("forecaster", forecasting.state(false));
    }

    @Override
    public Learner withFeatures(ModelSpec changed) {
        new AutoMethod().check(changed);
        FeatureChange change = new FeatureChange(spec, changed);
        Learned all = absorbed();
        AutoLearner learner = new AutoLearner(
                changed,
                vocabulary.withInputs(change.inputs(), change.sources()),
                change.carried(all.with(
                        all.fit(),
                        all.counts(),
                        all.past().with(atHand(all).correlated(all.history(), all.fit(), all.lacking())))),
                recent.withInputs(change.inputs(), change.sources()),
                new Schedule(memory, schedule.rows()),
                scorecard.restarted(),
                intervals.withInputs(change.sources()));
        learner.schedule.noteChange();
        if (changed.timing() != null) {
            learner.forecasting = forecasting == null ? Forecasting.create(changed) : forecasting.withFeatures(changed);
        }
        if (schedule.rows() > 0 && (change.needsRefit() || learner.room() < 0)) {
            learner.refit(
                    new Refit.Plan(Effort.REVIEW, Work.unbounded(), learner.room() < 0, change.outdatesHistory(all), 0),
                    new Design(learner.recent),
                    standing());
            Scoring.recalibrate(
                    spec.loss(),
                    learner.intervals,
                    learner.learned,
                    learner.learned.past().sample().plus(learner.recent),
                    learner.forecasting == null
                            ? 1
                            : learner.forecasting.forecaster().insideSpread());
        }
        return learner;
    }

    /** What a learner is made of, but for its schedule and its steps. */
    record Parts(Vocabulary vocabulary, Learned learned, RowBuffer recent, Scorecard scorecard, Intervals intervals) {}

    /** This learner must have just solved, and must not be used again. */
    Parts parts() {
        return new Parts(vocabulary, learned, recent, scorecard, intervals);
    }

    private List<String> warnings() {
        return Stream.concat(doubts().stream(), learned.report().historyWarnings(schedule.rows()).stream())
                .toList();
    }

    private List<String> doubts() {
        return learned.report().warnings(schedule.surprise().isFailing() && schedule.rows() >= ROWS_TO_WARN);
    }

    private KeptRows kept() {
        return new KeptRows(learned.past().sample(), recent);
    }

    /** How many more rows may be kept. */
    private int room() {
        return memory.keep(recent.inputs(), vocabulary.outputs()) - keptRows();
    }

    private int keptRows() {
        return kept().size()
                + (forecasting == null ? 0 : forecasting.forecaster().rows());
    }

    private void requireRows() {
        State.require(absentRows == 0, State.KEPT, "is missing");
    }

    private Snapshot snapshot() {
        return new Snapshot(
                spec,
                vocabulary.snapshot(),
                learned.layout(),
                learned.counts(),
                learned.support(),
                steps.snapshot(),
                forecasting == null ? null : forecasting.snapshot(vocabulary));
    }

    /** The tables as the last solve left them. */
    private Fitted asSolved() {
        int[] slots = learned.layout().axes().stream()
                .mapToInt(axis -> axis.nodes().size())
                .toArray();
        return new Snapshot(
                        spec,
                        vocabulary.upTo(slots),
                        learned.layout(),
                        learned.counts(),
                        learned.support(),
                        new Steps(learned.fit(), false, 0),
                        null)
                .fitted();
    }

    /** What has been learned, with the steps since the last solve taken into the fit. It predicts the same. */
    private Learned absorbed() {
        requireRows();
        Snapshot snapshot = snapshot();
        Transfer transfer = snapshot.toAllLevels();
        Fit fit = steps.applied(transfer);
        History history = fadedHistory().carried(transfer, learned.fit()).recentred(fit.tables());
        return learned.with(fit, snapshot.counts(transfer), learned.past().with(history));
    }

    private RowsAtHand atHand(Learned all) {
        return new RowsAtHand(spec, all, recent, schedule.rows());
    }

    private History fadedHistory() {
        return learned.history().faded(memory.fading(schedule.rowsSinceSolve()));
    }
}
