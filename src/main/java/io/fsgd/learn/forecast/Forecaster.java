package io.fsgd.learn.forecast;

import io.fsgd.learn.State;
import io.fsgd.learn.loss.Loss;
import io.fsgd.learn.metrics.Metrics;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Follows the series of one model, row by row, and after each solve brings its states and its blend up to date. Not
 * thread-safe.
 *
 * <p>While the model keeps all its rows, they are simply run through again after each solve. After that the states go
 * on, less what the solve has added to the lasting terms. The blend is then fitted to the <em>pilots</em>: a random part of
 * the series, whose latest rows are kept for the purpose.
 */
public final class Forecaster {
    private static final double MAX_INSIDE_SPREAD = 100;

    private final boolean many;
    private Follower follower;
    private Blend blend = Blend.UNTESTED;
    private LeadScores scores = LeadScores.NONE;
    private double insideSpread = 1;

    /** The blend with the spreads that the scores call for. */
    private Blend corrected = scores.corrected(blend);

    /** Their sums are less their series' shift, so that they need no change when that grows. */
    private Panel pilots = Panel.EMPTY;

    private int pilotRank;

    /** Says whether a recent row lay inside the 90% interval around a sum, at this spread and with this further variance. */
    public interface Coverage {
        boolean covers(int row, double eta, double spread, double variance);
    }

    /** For one series or many. */
    public Forecaster(boolean many) {
        this.many = many;
        follower = new Follower(Clock.UNKNOWN, new States(Clock.UNKNOWN, many), Progress.NONE);
    }

    /** Restores what {@link #state} gave, for a model with this many series. */
    public static Forecaster restore(State state, boolean many, int series) {
        Forecaster forecaster = new Forecaster(many);
        Clock clock = Clock.restore(state);
        forecaster.follower = new Follower(clock, States.restore(state, clock, many), Progress.restore(state));
        forecaster.blend = Blend.restore(state.child("blend"));
        forecaster.scores = LeadScores.restore(state);
        forecaster.insideSpread = state.number("insideSpread", 1 / MAX_INSIDE_SPREAD, MAX_INSIDE_SPREAD);
        forecaster.pilots = Panel.restore(state.child("pilots"), series);
        forecaster.pilotRank = state.integer("pilotRank", 0, Long.SIZE);
        forecaster.corrected = forecaster.scores.corrected(forecaster.blend);
        return forecaster;
    }

    public State state(boolean withRows) {
        State state = new State()
                .put("blend", blend.state())
                .put("insideSpread", insideSpread)
                .put("pilots", (withRows ? pilots : Panel.EMPTY).state())
                .put("pilotRank", pilotRank);
        return follower.states.save(follower.progress.save(follower.clock.save(scores.save(state))));
    }

    public Forecast snapshot() {
        return new Forecast(follower.clock, follower.states.snapshot(), corrected, follower.progress, insideSpread);
    }

    /** The size of the errors inside the period learned, as a multiple of that one step ahead. */
    public double insideSpread() {
        return insideSpread;
    }

    /** How many rows it keeps. */
    public int rows() {
        return pilots.size();
    }

    /** The mean loss to expect one step ahead; 0 if that is not known. */
    public double expectedLoss() {
        return blend.loss();
    }

    public List<Metrics.Lead> byLead(Loss loss) {
        return scores.figures(loss, follower.clock);
    }

    /** Forgets the scores, which were those of a model with other features. */
    public void restartScores() {
        scores = LeadScores.NONE;
        corrected = scores.corrected(blend);
    }

    public void look(Loss loss, int series, double time, double sum, Forecast.Outlook into) {
        follower.view(corrected, insideSpread).look(loss, series, time, sum, into);
    }

    /**
     * Learns the row that was last looked at.
     *
     * @param sum what the lasting terms and the offset give it
     * @return false if its time lies so far ahead that it was left out
     */
    public boolean learn(
            Loss loss, int series, double time, Forecast.Outlook outlook, double sum, double y, double weight) {
        return Double.isNaN(time) || series < 0 || follower.learn(blend, loss, series, time, outlook, sum, y, weight);
    }

    /**
     * Scores forecasts of the rows that the coming solve will be the first to learn.
     *
     * @param recent the rows that are not summarised, with the sums of the last solve
     * @param unsolved how many of the last of them came after it
     */
    public void score(Loss loss, Panel recent, int unsolved, Coverage coverage) {
        if (!follower.clock.known()) {
            return;
        }
        Panel all = shiftedPilots().plus(recent);
        int[] order = all.inOrder(pilotRank);
        // Where rows are so many that solves are only a few steps apart, longer leads have to start before the last.
        double firstOrigin =
                pilotRank > 0 ? Double.NEGATIVE_INFINITY : follower.clock.index(follower.progress.solved());
        List<Cases> cases = new Backtest(loss, all.pick(order), follower.clock, many).run(blend, firstOrigin);
        scores = scores.plus(cases, blend, loss, (one, eta) -> {
            int row = order[one.row()] - pilots.size();
            return row < recent.size() - unsolved
                    ? null
                    : coverage.covers(
                            row, eta, corrected.spread(one.lead()), blend.variance(one.predictors(), one.lead()));
        });
    }

    /** Notes that a solve has raised the lasting terms of each of this many series, and of all on average. */
    public void shift(int series, IntToDoubleFunction bySeries, double onAverage) {
        for (int s = 0; s < series; s++) {
            follower.states.shift(s, bySeries.applyAsDouble(s));
        }
        follower.states.shiftShared(onAverage);
    }

    /**
     * Follows a solve.
     *
     * @param recent the rows that are not summarised, with their new sums
     * @param whole whether those are all the rows so far
     * @param review whether to fit the blend anew
     * @param insideLoss the mean loss that the fit leads one to expect inside the period learned
     */
    public void solved(Loss loss, Panel recent, boolean whole, boolean review, double insideLoss) {
        boolean afresh = whole || !follower.clock.known();
        if (afresh || review) {
            Panel all = shiftedPilots().plus(recent);
            Panel sorted = all.pick(all.inOrder(afresh ? 0 : pilotRank));
            Clock clock = afresh ? Clock.of(sorted) : follower.clock;
            boolean refits = review || clock.step() != follower.clock.step();
            Backtest backtest = new Backtest(loss, sorted, clock, many);
            List<Cases> cases = backtest.run(blend, refits ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
            Blend fitted = refits ? Blend.fitted(cases, loss) : blend;
            // A model that was exported without its rows keeps its blend until it has about as many again.
            blend = whole || 2 * fitted.cases() >= blend.cases() ? fitted : blend;
            if (afresh) {
                pilots = shiftedPilots();
                follower = backtest.follower();
            }
        }
        follower.progress = follower.progress.afterSolve();
        double ratio = Math.sqrt(insideLoss / blend.loss());
        insideSpread = blend.loss() > 0 ? Math.max(1 / MAX_INSIDE_SPREAD, Math.min(ratio, MAX_INSIDE_SPREAD)) : 1;
        corrected = scores.corrected(blend);
    }

    /**
     * Widens the intervals to those that all the rows so far would call for with other sums. It must follow a review.
     */
    public void allowFor(Loss loss, Panel otherwise) {
        Backtest backtest = new Backtest(loss, otherwise.pick(otherwise.inOrder(0)), follower.clock, many);
        blend = blend.widenedTo(Blend.fitted(backtest.run(blend, Double.NEGATIVE_INFINITY), loss));
        corrected = scores.corrected(blend);
    }

    /** Keeps the pilots' part of some rows that are being summarised, within this many rows in all. */
    public void keep(Panel recent, int room) {
        Panel all = pilots.plus(recent.shifted(series -> -follower.states.shift(series)));
        pilotRank = all.rankToFit(room, pilotRank);
        int[] order = all.inOrder(pilotRank);
        pilots = all.pick(Arrays.copyOfRange(order, Math.max(0, order.length - room), order.length));
    }

    private Panel shiftedPilots() {
        return pilots.shifted(follower.states::shift);
    }
}
