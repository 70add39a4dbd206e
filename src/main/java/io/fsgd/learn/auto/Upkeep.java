package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decides when the model does more than step: new rates, new knots, new pairs, or passes over the sample.
 *
 * <p>It goes by row counts and the rows themselves, never by where a batch ends, unless the batch was shuffled.
 */
final class Upkeep {
    /** Up to this many rows, each refit starts from nothing. */
    private static final int COLD_ROWS = 32;

    /** The basis is reviewed as a whole each time the rows have grown by one of these factors. */
    private static final double WARM_UP_GROWTH = 1.42;

    private static final double HURRIED_GROWTH = 8;
    private static final double LATER_GROWTH = 1.5;
    private static final int MAX_FENCED = 3;
    private static final int SHORT_EPOCHS = 3;
    private static final int PAIR_EPOCHS = 4;
    private static final int PAIR_ROUNDS = 2;
    /** How much the earlier rows' own targets count, as a multiple of their share of the stream. */
    private static final double TRUST = 0.1;

    private static final double PAIR_TRUST = 1;

    private final Drift drift = new Drift();
    private final Model model;
    private long nextRetune = 1;
    private long nextReview = 1;
    /** The row count at which the basis was last chosen for the sample as a whole. */
    private long grownAt;
    /** How many targets have lain beyond the fence since it was set. */
    private int fenced;

    Upkeep(Model model) {
        this.model = model;
    }

    void restore(State state) {
        nextRetune = state.count("nextRetune");
        nextReview = state.count("nextReview");
        grownAt = state.count("grownAt");
        fenced = state.integer("fenced", 0, MAX_FENCED);
        drift.restore(state);
        State.require(
                nextReview > model.steps && nextReview <= model.steps + model.sample.room(),
                "nextReview",
                "does not fit the sample");
    }

    /** Takes note of a row's step; see {@link Drift#note}. */
    void note(boolean beyondFence, double slope, double curvature, double lead) {
        fenced += beyondFence ? 1 : 0;
        drift.note(slope, curvature, lead);
    }

    /** How many rows may be learned before {@link #run} must be called. */
    int rowsUntilDue() {
        return (int) (nextReview - model.steps);
    }

    /**
     * Does whatever is due, and says whether the coefficients changed.
     *
     * @param hurried whether to refit less often during the warm-up
     */
    boolean run(boolean hurried) {
        boolean due = model.steps >= nextReview || fenced >= MAX_FENCED;
        boolean changed = due && review(hurried ? HURRIED_GROWTH : WARM_UP_GROWTH);
        if (model.steps >= nextRetune) {
            Shrinkage.estimate(model.fit, model.response.target.spread());
            retune();
        }
        return changed;
    }

    /** A small file deserves a fit to all its rows, and not only to those up to the last refit. */
    void afterShuffledBatch(int rows) {
        if (model.sample.past == 0 && model.steps > grownAt && rows >= model.steps / 8 && rows > 1) {
            review(1);
        }
    }

    /** Gives a categorical input more slots. */
    void makeRoom(int input) {
        Axis[] axes = model.fit.layout.axes.clone();
        axes[input] = new Axis(Math.min(axes[input].slots() * 3 / 2, Axis.MAX_LEVEL_SLOTS));
        model.adopt(new Layout(axes, model.fit.layout.pairs));
        model.retune();
    }

    State state() {
        State state = new State()
                .put("nextRetune", nextRetune)
                .put("nextReview", nextReview)
                .put("grownAt", grownAt)
                .put("fenced", fenced);
        drift.save(state);
        return state;
    }

    /** Says whether the coefficients changed. */
    private boolean review(double warmUpGrowth) {
        Sample sample = model.sample;
        long steps = model.steps;
        boolean warmUp = sample.past == 0;
        boolean grown = (double) steps >= (double) grownAt * (warmUp ? warmUpGrowth : LATER_GROWTH)
                || (double) (steps - grownAt) >= Math.max(model.pace.memory(), sample.capacity)
                || (warmUp && sample.room() == 0);
        boolean cold = (grown || fenced >= MAX_FENCED || model.response.target.variance() == 0) && reviewTarget(grown);
        Axis[] axes = Axes.review(model, grown, grown && warmUp);
        boolean moved = !Arrays.equals(axes, model.fit.layout.axes);
        boolean replay = cold || (replays() && (moved || (grown && warmUp) || drifting()));
        boolean search = grown && model.spec.interactions().search() && PairSearch.limit(steps) > 0;
        boolean refits = replay || moved || search;
        boolean replayed = false;
        if (refits) {
            Refit refit = new Refit(model, cold);
            refit.adopt(axes, model.fit.layout.pairs);
            if (replay) {
                boolean thorough = cold || (grown && warmUp);
                refit.run(thorough ? thoroughEpochs() : SHORT_EPOCHS, trust(TRUST));
            }
            if (search) {
                searchPairs(refit);
            }
            replayed = refit.finish();
        }
        if (sample.room() == 0 || (replayed && !warmUp)) {
            sample.merge(steps, model.pace.rangeMemory());
            System.arraycopy(model.averaged(), 0, model.fit.anchor, 0, model.fit.layout.size);
        }
        if (refits) {
            retune();
        }
        if (grown) {
            grownAt = steps;
            model.inflation = Inflation.factors(model);
        }
        drift.fade(replayed ? 0 : 0.5);
        nextReview = steps + Math.max(1, Math.min(steps / 32, sample.room()));
        return refits;
    }

    /** Few rows need many passes, and can afford them. */
    private int thoroughEpochs() {
        return Math.max(6, Math.min(24_000 / model.sample.size, 20));
    }

    /** Passes over the sample weigh all its rows alike, which would undo forgetting. */
    private boolean replays() {
        return !model.pace.forgets() || (model.sample.past == 0 && (double) model.steps <= model.pace.memory());
    }

    /** The iterate also leads while the average is merely slow, but then it foretells the earlier rows' errors too. */
    private boolean drifting() {
        return !model.pace.forgets()
                && drift.exceeds(0)
                && (model.sample.past == 0 || drift.exceeds(Math.max(0, Refit.pastCorrelation(model))));
    }

    private void searchPairs(Refit refit) {
        for (int round = 0; round < PAIR_ROUNDS; round++) {
            Layout layout = model.fit.layout;
            List<Pair> pairs = new ArrayList<>(round == 0 ? PairSearch.worthKeeping(model) : layout.pairs);
            pairs.addAll(new PairSearch(model, refit.residuals()).find(pairs));
            if (pairs.equals(layout.pairs)) {
                return;
            }
            refit.adopt(layout.axes, pairs);
            if (!replays()) {
                return;
            }
            refit.run(PAIR_EPOCHS, trust(PAIR_TRUST));
        }
    }

    /** Sets the target's fence and spread anew, and says whether what was learned so far is of no use. */
    private boolean reviewTarget(boolean grown) {
        double before = model.response.target.variance();
        model.response.target = Target.of(model.sample, model.spec.loss());
        double now = model.response.target.variance();
        fenced = 0;
        if (model.sample.past > 0 || !replays()) {
            return model.steps == 1 || now > 100 * before;
        }
        return (grown && model.steps <= COLD_ROWS) || now > 4 * before || before > 4 * now;
    }

    /** The earlier rows' own targets count for less, the smaller the part of the stream that they are. */
    private double trust(double factor) {
        return Math.min(1, factor * model.sample.past / (double) model.steps);
    }

    private void retune() {
        model.retune();
        nextRetune = model.steps + (long) Math.max(model.steps < 64 ? 1 : 4, model.informedRows / 20);
    }
}
