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
 * <p>Each row joins the sample, is predicted, and takes one gradient step, alone or in {@link Bulk}. Whatever else happens is {@link Upkeep},
 * which is due at certain row counts.
 */
final class AutoLearner implements Learner {
    /** Rows are read this many at a time, so that the misses of a shuffled read overlap. */
    private static final int CHUNK_ROWS = 32;
    /** A smaller batch does not repay the tables of {@link Bulk}. */
    private static final int BULK_ROWS = 1_000;
    /** After a batch this large, the early refits have left no trace but in the first rows' metrics. */
    private static final int HURRIED_ROWS = 100_000;

    private final Model model;
    private final Upkeep upkeep;
    private final Scorecard scorecard;
    private final Intervals intervals;
    private final int features;
    private final int width;
    private final Input[] inputs;
    /** The row in hand, as the sample keeps it. */
    private final double[] values;

    private final double[] places;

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
        width = features + Rows.EXTRA;
        inputs = model.inputs.toArray(Input[]::new);
        intervals = savedIntervals == null
                ? new Intervals(model.spec.loss(), inputs.length, model.pace.memory())
                : new Intervals(model.spec.loss(), inputs.length, model.pace.memory(), savedIntervals);
        values = new double[inputs.length + Sample.EXTRA];
        places = new double[inputs.length];
    }

    @Override
    public List<String> learn(Rows rows, Order order) {
        BatchNotes notes = new BatchNotes(model, rows);
        boolean shuffled = order == Order.DEFAULT && !model.pace.forgets();
        boolean hurried = shuffled && rows.size() >= HURRIED_ROWS;
        Shuffle shuffle = new Shuffle(rows.size(), scorecard.rows());
        int[] numbers = new int[Math.min(Bulk.MAX_ROWS, rows.size())];
        double[] cells = new double[numbers.length * width];
        Bulk bulk = null;
        for (int from = 0, count; from < rows.size(); from += count) {
            int together = shuffled && rows.size() >= BULK_ROWS ? Math.min(Bulk.rows(model), upkeep.rowsUntilDue()) : 0;
            count = Math.min(together > 0 ? together : CHUNK_ROWS, rows.size() - from);
            for (int i = 0; i < count; i++) {
                numbers[i] = shuffled ? shuffle.at(from + i) : from + i;
            }
            rows.prefetch(numbers, count);
            for (int i = 0; i < count; i++) {
                rows.read(numbers[i], cells, i * width);
            }
            if (together > 0) {
                bulk = learnBlock(cells, count, notes, bulk);
            } else {
                bulk = null;
                learnEach(cells, count, notes, hurried);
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

    private void learnEach(double[] cells, int count, BatchNotes notes, boolean hurried) {
        for (int at = 0; at < count * width; at += width) {
            if (admit(cells, at, notes)) {
                score(cells, at, model.sample.size - 1, step());
                upkeep.run(hurried);
            }
        }
    }

    /** Returns what can learn the next block too, if anything. */
    private @Nullable Bulk learnBlock(double[] cells, int count, BatchNotes notes, @Nullable Bulk last) {
        int first = model.sample.size;
        for (int at = 0; at < count * width; at += width) {
            admit(cells, at, notes);
        }
        Bulk bulk = last != null && last.serves(model.fit) ? last : new Bulk(model);
        bulk.learn(model.sample.size - first, upkeep);
        for (int at = 0, r = 0; at < count * width; at += width) {
            if (cells[at + features + Rows.WEIGHT] != 0) {
                score(cells, at, first + r, bulk.predictions[r]);
                r++;
            }
        }
        return upkeep.run(false) ? null : bulk;
    }

    /** Adds a row to the sample. One with no weight is only counted, and false is returned. */
    private boolean admit(double[] cells, int at, BatchNotes notes) {
        double y = cells[at + features + Rows.TARGET];
        double weight = cells[at + features + Rows.WEIGHT];
        double offset = cells[at + features + Rows.OFFSET];
        if (weight == 0) {
            scorecard.record(y, offset, 0, offset);
            return false;
        }
        readInputs(cells, at);
        values[inputs.length + Sample.TARGET] = Target.clamped(y);
        values[inputs.length + Sample.WEIGHT] = weight > 1 / Target.LIMIT ? Target.clamped(weight) : 1 / Target.LIMIT;
        values[inputs.length + Sample.OFFSET] = Target.clamped(offset);
        notes.target(y, offset);
        model.sample.add(values, 0);
        return true;
    }

    private void score(double[] cells, int at, int sampleRow, double predicted) {
        double y = cells[at + features + Rows.TARGET];
        double offset = cells[at + features + Rows.OFFSET];
        double served = cells[at + features + Rows.SERVED];
        double scored = Double.isNaN(served) ? predicted : model.spec.loss().link(served);
        scorecard.record(y, scored, cells[at + features + Rows.WEIGHT], offset);
        if (intervals.wants(y) && !model.response.target.fence().excludes(model.response.fenceable(y, offset))) {
            for (int a = 0; a < inputs.length; a++) {
                Axis axis = model.fit.layout.axes[a];
                places[a] = axis.noisePlace(axis.place(model.sample.value(sampleRow, a)));
            }
            intervals.record(places, Target.clamped(y), scored);
        }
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

        double weight = model.admit(values[inputs.length + Sample.WEIGHT]);
        double predicted = model.tracking == null ? eta : model.tracking.learn(model, y, offset, weight, eta);

        // The loss is taken as a parabola around the average, where the iterate's noise cannot bend it. A stream that
        // drifts leaves the average behind, so there the parabola sits at the iterate.
        double beyond = model.pace.forgets() ? 0 : ahead;
        response.at(y, eta + ahead - beyond, offset);
        double slope = weight * response.slope;
        double curvature = weight * response.curvature;
        fit.step(row, slope - curvature * beyond, curvature);
        fit.count(row, weight, curvature);
        for (int a : model.categorical) {
            if (model.isLate(a, (int) places[a])) {
                model.catchUp(a, (int) places[a], slope, 0);
            }
        }
        upkeep.note(response.fenced, slope, curvature, ahead);
        if (model.pace.forgets()) {
            response.at(y, eta, offset);
        }
        response.follow(weight * perRow);
        if (++fit.sinceTick >= fit.tickRows) {
            fit.tick(perRow, model.informedRows, 0);
        }
        return predicted;
    }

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
