package io.fsgd.learn.auto;

import io.fsgd.learn.DivergedException;
import io.fsgd.learn.Learner;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Order;
import io.fsgd.learn.Predictor;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.metrics.Metrics;
import io.fsgd.learn.metrics.Scorecard;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * F-SGD with a step size for each coefficient, and an average of the iterates that predicts.
 *
 * <p>Each row is scored, then takes one gradient step, then joins the sample. Whatever else happens is {@link Upkeep},
 * which is due at certain row counts.
 */
final class AutoLearner implements Learner {
    /** Rows are read this many at a time, so that the misses of a shuffled read overlap. */
    private static final int CHUNK_ROWS = 32;

    private final Model model;
    private final Upkeep upkeep;
    private final Scorecard scorecard;
    private final Intervals intervals;
    private final int features;
    private final Input[] inputs;
    /** The row in hand, as the sample keeps it. */
    private final double[] values;

    private final double[] places;
    private final double[] noisePlaces;

    AutoLearner(ModelSpec spec) {
        this(new Model(spec), new Scorecard(spec.loss()), null);
    }

    AutoLearner(ModelSpec spec, State state) {
        this(new Model(spec, state), new Scorecard(spec.loss(), state.child("scorecard")), state.child("intervals"));
        State.require(model.steps <= scorecard.rows(), "steps", "is more than the rows seen");
        upkeep.restore(state.child("upkeep"));
    }

    private AutoLearner(Model model, Scorecard scorecard, @Nullable State savedIntervals) {
        this.model = model;
        this.scorecard = scorecard;
        upkeep = new Upkeep(model);
        features = model.spec.features().size();
        inputs = model.inputs.toArray(Input[]::new);
        intervals = savedIntervals == null
                ? new Intervals(model.spec.loss(), inputs.length, model.pace.memory())
                : new Intervals(model.spec.loss(), inputs.length, model.pace.memory(), savedIntervals);
        values = new double[inputs.length + Sample.EXTRA];
        places = new double[inputs.length];
        noisePlaces = new double[inputs.length];
    }

    @Override
    public List<String> learn(Rows rows, Order order) {
        BatchNotes notes = new BatchNotes(model, rows);
        boolean shuffled = order == Order.DEFAULT && !model.pace.forgets();
        Shuffle shuffle = new Shuffle(rows.size(), scorecard.rows());
        int width = features + Rows.EXTRA;
        double[] cells = new double[Math.min(CHUNK_ROWS, rows.size()) * width];
        for (int from = 0; from < rows.size(); from += CHUNK_ROWS) {
            int count = Math.min(CHUNK_ROWS, rows.size() - from);
            for (int i = 0; i < count; i++) {
                rows.read(shuffled ? shuffle.at(from + i) : from + i, cells, i * width);
            }
            for (int i = 0; i < count; i++) {
                learnRow(cells, i * width, notes);
            }
        }
        if (shuffled) {
            upkeep.afterShuffledBatch(rows.size());
        }
        if (!model.fit.bounded() || (model.tracking != null && !model.tracking.bounded())) {
            throw new DivergedException("The coefficients overflowed in this batch, so nothing was learned."
                    + " Look for a target, a weight or an offset that is far too large.");
        }
        return notes.close();
    }

    private void learnRow(double[] cells, int at, BatchNotes notes) {
        double y = cells[at + features + Rows.TARGET];
        double weight = cells[at + features + Rows.WEIGHT];
        double offset = cells[at + features + Rows.OFFSET];
        if (weight == 0) {
            scorecard.record(y, offset, 0, offset);
            return;
        }
        readInputs(cells, at);
        values[inputs.length + Sample.TARGET] = Target.clamped(y);
        values[inputs.length + Sample.WEIGHT] = Math.max(Target.clamped(weight), 1 / Target.LIMIT);
        values[inputs.length + Sample.OFFSET] = Target.clamped(offset);
        notes.target(y, offset);

        double predicted = step();
        double served = cells[at + features + Rows.SERVED];
        double scored = Double.isNaN(served) ? predicted : model.spec.loss().link(served);
        scorecard.record(y, scored, weight, offset);
        if (intervals.wants(y) && !model.response.target.fence().excludes(model.response.fenceable(y, offset))) {
            for (int a = 0; a < inputs.length; a++) {
                noisePlaces[a] = model.fit.layout.axes[a].noisePlace(places[a]);
            }
            intervals.record(noisePlaces, Target.clamped(y), scored);
        }
        model.sample.add(values, 0);
        upkeep.afterRow();
    }

    private void readInputs(double[] cells, int at) {
        for (int a = 0; a < inputs.length; a++) {
            Input input = inputs[a];
            double cell = cells[at + input.feature()];
            if (input.kind() == Input.Kind.CATEGORICAL) {
                int slot = model.books[a].slot(cell, model.steps);
                if (slot >= model.fit.layout.axes[a].slots()) {
                    upkeep.makeRoom(a);
                }
                values[a] = slot;
            } else {
                values[a] = input.value(cell);
            }
        }
        for (int a : model.continuous) {
            model.ranges[a].note(values[a]);
        }
    }

    /** Learns the row in hand, and returns what was predicted for it on the link scale. */
    private double step() {
        Fit fit = model.fit;
        BasisRow row = model.row;
        Response response = model.response;
        double y = values[inputs.length + Sample.TARGET];
        double offset = values[inputs.length + Sample.OFFSET];
        fit.layout.locate(values, 0, places, 0);
        fit.layout.expand(places, 0, row);
        fit.evaluate(row);
        double perRow = model.pace.perRow(model.steps);
        double lead = fit.ofIterate - fit.ofAverage;
        double ahead = (1 - fit.pending(perRow)) * lead;
        double eta = fit.ofIterate - ahead + offset;

        model.steps++;
        model.informedRows++;
        model.totalWeight += values[inputs.length + Sample.WEIGHT];
        double weight = model.relative(values[inputs.length + Sample.WEIGHT]);
        double predicted = model.tracking == null ? eta : model.tracking.learn(model, y, offset, weight, eta);

        // The loss is taken as a parabola around the average, where the iterate's noise cannot bend it. A stream that
        // drifts leaves the average behind, so there the parabola sits at the iterate.
        double beyond = model.pace.forgets() ? 0 : ahead;
        response.at(y, eta + ahead - beyond, offset);
        double slope = weight * response.slope;
        double curvature = weight * response.curvature;
        fit.step(row, slope - curvature * beyond, curvature);
        fit.count(row, weight, curvature);
        catchUp(slope);
        upkeep.drift.note(slope, curvature, ahead);
        if (model.pace.forgets()) {
            response.at(y, eta, offset);
        }
        response.follow(Math.min(1, weight * perRow));
        if (++fit.sinceTick >= fit.tickRows) {
            fit.tick(perRow, model.informedRows, 0);
        }
        return predicted;
    }

    /** The average holds a late level at zero for all the rows before it came. This steps it there directly. */
    private void catchUp(double slope) {
        Fit fit = model.fit;
        for (int a : model.categorical) {
            double born = model.books[a].born((int) places[a]);
            if (born > 0 && (double) model.steps - born < model.pace.memory()) {
                int j = fit.layout.fineAt[a] + (int) places[a];
                double known = fit.penalties[fit.layout.levelBlocks[a]] + fit.information[j];
                fit.average[j] += CATCH * born / (double) model.steps * slope / known;
            }
        }
    }

    private static final double CATCH = K.d("catch", 1);

    @Override
    public long observations() {
        return scorecard.rows();
    }

    @Override
    public Predictor predictor() {
        return new AutoPredictor(model.spec, new Tables(model), intervals.calibration());
    }

    @Override
    public Metrics metrics() {
        Map<String, Object> extras = new LinkedHashMap<>();
        extras.put("effectiveCoefficients", model.freedom);
        extras.put("sampleRows", (long) model.sample.size);
        return scorecard.metrics(extras);
    }

    @Override
    public State state() {
        State state = new State().put("upkeep", upkeep.state());
        model.save(state);
        state.put("intervals", intervals.state()).put("scorecard", scorecard.state());
        model.sample.save(state);
        return state;
    }
}
