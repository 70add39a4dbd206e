package io.fsgd.learn.auto;

import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.OrderStatistics;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.auto.solve.Dependence;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.auto.solve.Summary;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.loss.Link;
import io.fsgd.learn.loss.TargetKind;
import java.util.function.ToDoubleFunction;

/** The rows that a model keeps at one moment, which are the recent ones and the sample, and what follows from them alone. */
final class RowsAtHand {

    /** The sample leaves the rest of the rows that may be kept to the recent ones. */
    static final double SAMPLE_SHARE = 0.75;

    /** However many rows are to come, the first sample fills this share of its room. */
    private static final double FIRST_SAMPLE_SHARE = 1.0 / 8;

    final Design sample;

    /** Of the targets. */
    final Fence fence;

    private final ModelSpec spec;
    private final Memory memory;
    private final Learned before;
    private final RowBuffer recent;
    private final long rowsInAll;

    /** For a model that has learned this many rows in all. */
    RowsAtHand(ModelSpec spec, Learned before, RowBuffer recent, long rowsInAll) {
        this.spec = spec;
        this.before = before;
        this.recent = recent;
        this.rowsInAll = rowsInAll;
        memory = Memory.of(spec);
        fence = fence();
        sample = new Design(before.past().sample());
    }

    /** Whether the sample could stand in for the history. */
    boolean isSampled() {
        return before.past().isSampled(memory, rowsInAll);
    }

    /** The sample with the weight of all the rows that it was drawn from. */
    RowBuffer weightedSample() {
        double multiplicity = before.past().sampledRows(memory, rowsInAll, recent.size()) / sample.size();
        return before.past().sample().scaled(RowBuffer.WEIGHT, r -> multiplicity);
    }

    /** The loss of some rows, of which those that lack an input that was added later may count for less. */
    Likelihood likelihood(RowBuffer given, double[] lacking) {
        RowBuffer rows = given;
        for (int a = 0; a < lacking.length; a++) {
            double share = lacking[a];
            double[] column = given.column(a);
            boolean hasLevels = before.layout().axes().get(a).input().hasLevels();
            if (share > 0 && share < 1) {
                rows = rows.scaled(
                        RowBuffer.FREQUENCY,
                        r -> (hasLevels ? column[r] == Input.MISSING : Double.isNaN(column[r])) ? share : 1);
            }
        }
        return Likelihood.of(spec.loss(), rows, 0, rows.size(), fence);
    }

    Likelihood recentLikelihood(double[] lacking) {
        return likelihood(memory.faded(recent), lacking);
    }

    Likelihood sampleLikelihood(double[] lacking) {
        return likelihood(before.past().sample(), lacking);
    }

    /** Beside a history, related rows are looked for in the sample too, which shows those that lie far apart. */
    ToDoubleFunction<Likelihood.Derivatives> designEffect() {
        ToDoubleFunction<Likelihood.Derivatives> ofRecent = designEffect(memory.faded(recent));
        RowBuffer rows = before.past().sample();
        if (rows.size() == 0) {
            return ofRecent;
        }
        Dependence dependence =
                Dependence.among(rows, Input.of(spec), Math.max(1, memory.total(rowsInAll) / rows.size()), false);
        if (dependence.isAbsent()) {
            return ofRecent;
        }
        double[][] sums = before.fit().predict(sample);
        Likelihood likelihood = likelihood(rows, before.lacking()).asSolvedBy(before.fit(), sample, sums);
        double ofSample = dependence.designEffect(likelihood, likelihood.at(sums));
        return at -> Math.max(ofSample, ofRecent.applyAsDouble(at));
    }

    ToDoubleFunction<Likelihood.Derivatives> designEffect(RowBuffer rows) {
        Dependence dependence = Dependence.among(rows, Input.of(spec), 1, memory.forgets());
        if (dependence.isAbsent()) {
            return at -> 1;
        }
        Likelihood likelihood = likelihood(rows, before.lacking());
        return at -> dependence.designEffect(likelihood, at);
    }

    /** A history with its correlations estimated anew from the sample. */
    History correlated(History history, Fit fit, double[] lacking) {
        return history.isEmpty() || sample.size() == 0
                ? history
                : history.correlatedAs(sample, sampleLikelihood(lacking), fit);
    }

    /** The history that the sample alone gives. */
    History historyOfSample(Fit fit, double[] lacking) {
        Summary rows = Summary.of(fit, sample, likelihood(weightedSample(), lacking), fit.predict(sample));
        return History.none(fit.layout()).plus(fit, rows);
    }

    /**
     * The past with the recent rows added to its sample.
     *
     * @param history which has them already
     * @param toCome how many more rows are known to follow, for which the sample leaves room
     */
    Past summarised(History history, int outputs, int toCome) {
        Past past = before.past();
        double share = SAMPLE_SHARE - (spec.timing() == null ? 0 : Forecasting.PILOT_SHARE);
        double room = share * memory.keep(recent.inputs(), outputs);
        if (past.sample().size() == 0 && !memory.forgets()) {
            // Drawn at the rate that suits the whole batch, the sample need not be thinned again and again.
            room *= Math.max((double) rowsInAll / (double) (rowsInAll + toCome), FIRST_SAMPLE_SHARE);
        }
        RowBuffer merged = Sample.merged(
                past.sample(),
                past.sampledRows(memory, rowsInAll, recent.size()),
                recent,
                r -> memory.fading(recent.size() - 1L - r),
                (int) room,
                rowsInAll);
        return new Past(history, merged, past.unsampled());
    }

    /** The past with the recent rows summarised at the fit as it stands, and with no sample. */
    Past withoutRows() {
        Fit fit = before.fit();
        History history = before.history();
        if (recent.size() > 0) {
            Design design = new Design(recent);
            history =
                    history.plus(fit, Summary.of(fit, design, recentLikelihood(before.lacking()), fit.predict(design)));
        }
        RowBuffer all = before.past().sample().plus(recent);
        if (all.size() > 0) {
            history = history.correlatedAs(new Design(all), likelihood(all, before.lacking()), fit);
        }
        return new Past(history, new RowBuffer(recent.inputs()), rowsInAll);
    }

    private Fence fence() {
        if (spec.loss().targetKind() != TargetKind.NUMBER) {
            return Fence.OPEN;
        }
        Link link = spec.loss().linkFunction();
        RowBuffer earlier = before.past().sample();
        return Fence.around(OrderStatistics.joined(
                OrderStatistics.of(earlier.targets(link), earlier), OrderStatistics.of(recent.targets(link), recent)));
    }
}
