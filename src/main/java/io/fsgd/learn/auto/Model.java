package io.fsgd.learn.auto;

import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Everything that the row loop and the upkeep both work on. */
final class Model {
    final ModelSpec spec;
    final List<Input> inputs;
    final Pace pace;
    final Response response;
    final Sample sample;
    // One of each for every input, though an input uses only one of them.
    final Range[] ranges;
    final LevelBook[] books;
    /** The numbers of the categorical inputs. */
    final int[] categorical;
    /** The numbers of the inputs on a line or a circle. */
    final int[] continuous;

    final @Nullable Tracking tracking;
    Fit fit;
    BasisRow row;
    /** How many rows have had weight. */
    long steps;

    double totalWeight;
    /** How many rows the fit's information stands for. */
    double informedRows;
    /** The effective number of coefficients. */
    double freedom;
    /** The {@link Inflation} of each input. */
    double[] inflation;

    Model(ModelSpec spec) {
        this(spec, null);
    }

    Model(ModelSpec spec, @Nullable State state) {
        this.spec = spec;
        inputs = Input.of(spec.features());
        pace = Pace.of(spec.forgetting());
        response = new Response(spec.loss());
        int count = inputs.size();
        sample = new Sample(count);
        inflation = new double[count];
        Arrays.fill(inflation, 1);
        ranges = IntStream.range(0, count).mapToObj(a -> new Range()).toArray(Range[]::new);
        books = IntStream.range(0, count).mapToObj(a -> new LevelBook()).toArray(LevelBook[]::new);
        categorical = IntStream.range(0, count)
                .filter(a -> inputs.get(a).kind() == Input.Kind.CATEGORICAL)
                .toArray();
        continuous = IntStream.range(0, count)
                .filter(a -> !inputs.get(a).hasLevels())
                .toArray();
        fit = state == null
                ? new Fit(new Layout(
                        inputs.stream().map(Axis::empty).toArray(Axis[]::new),
                        Pair.listed(inputs, spec.interactions())))
                : restore(state);
        row = fit.layout.newRow();
        tracking = pace.horizon() > 0 ? new Tracking(pace.horizon(), fit) : null;
        if (tracking != null && state != null) {
            tracking.restore(state.child("tracking"));
        }
    }

    /** Carries the model over to another layout. It must be {@linkplain #retune retuned} before its next step. */
    Transfer adopt(Layout layout) {
        Transfer transfer = new Transfer(fit.layout, layout);
        fit = transfer.carry(fit);
        row = layout.newRow();
        if (tracking != null) {
            tracking.carry(transfer);
        }
        return transfer;
    }

    /** Lets old rows fade if the model forgets, and sets the rates for the rows to come. */
    void retune() {
        if (informedRows > pace.memory()) {
            scale(fit.information, pace.memory() / informedRows);
            informedRows = pace.memory();
        }
        scale(fit.counts, Math.min(1, (double) pace.rangeMemory() / fit.counts[Layout.INTERCEPT]));
        freedom = Shrinkage.setRates(
                fit, response.dispersion(), response.target.spread(), informedRows, pace.stride(steps));
        if (tracking != null) {
            tracking.retune(fit);
        }
    }

    /** The average of the iterates, up to the last row. */
    double[] averaged() {
        return fit.averaged(pace.perRow(steps));
    }

    /** The coefficients that predict. */
    double[] served() {
        return tracking == null ? averaged() : tracking.blended(averaged(), fit.iterate);
    }

    /** Counts one more row, and returns its {@linkplain #relative relative} weight. */
    double admit(double weight) {
        steps++;
        informedRows++;
        totalWeight += weight;
        return relative(weight);
    }

    /** Sets the response for a row of the sample whose terms sum to this, and returns the sum with its offset. */
    double respond(int sampleRow, double sum) {
        double offset = sample.extra(sampleRow, Sample.OFFSET);
        response.at(sample.extra(sampleRow, Sample.TARGET), sum + offset, offset);
        return sum + offset;
    }

    /** Whether a level came after the last fit to all rows, and recently enough for the average to show it. */
    boolean isLate(int input, int slot) {
        double born = books[input].born(slot);
        return born > 0 && (double) steps - born < pace.memory();
    }

    /**
     * The average holds a late level at zero for all the rows before it came. This makes up for them with a step of the
     * average itself, which it returns.
     *
     * @param uncounted information on the level that the fit does not have yet
     */
    double catchUp(int input, int slot, double slope, double uncounted) {
        int j = fit.layout.fineAt[input] + slot;
        double known = fit.penalties[fit.layout.levelBlocks[input]] + fit.information[j] + uncounted;
        double shift = books[input].born(slot) / (double) steps * slope / known;
        fit.average[j] += shift;
        return shift;
    }

    /** A weight as a multiple of the mean one. */
    double relative(double weight) {
        return weight * (double) steps / totalWeight;
    }

    /** Writes all but the sample. */
    void save(State state) {
        List<State> saved = new ArrayList<>();
        for (int a = 0; a < inputs.size(); a++) {
            State input = new State().put("name", inputs.get(a).name());
            if (inputs.get(a).kind() == Input.Kind.CATEGORICAL) {
                books[a].save(input);
            }
            fit.layout.axes[a].save(input);
            saved.add(input);
        }
        List<State> watched = new ArrayList<>();
        for (int a : continuous) {
            watched.add(new State());
            ranges[a].save(watched.get(watched.size() - 1));
        }
        state.put("steps", steps)
                .put("totalWeight", totalWeight)
                .put("informedRows", informedRows)
                .put("freedom", freedom)
                .put("inflation", inflation)
                .put("response", response.state())
                .putChildren("ranges", watched)
                .putChildren("pairs", fit.layout.pairs.stream().map(Pair::state).toList())
                .put("fit", fit.state())
                .putChildren("inputs", saved);
        if (tracking != null) {
            state.put("tracking", tracking.state());
        }
    }

    static void scale(double[] values, double factor) {
        for (int j = 0; j < values.length && factor != 1; j++) {
            values[j] *= factor;
        }
    }

    private Fit restore(State state) {
        steps = state.count("steps");
        totalWeight = state.number("totalWeight", steps == 0 ? 0 : 1 / Target.LIMIT, Fit.LIMIT);
        informedRows = state.number("informedRows", steps == 0 ? 0 : 1, (double) State.MAX_COUNT);
        freedom = state.number("freedom", 0, Fit.LIMIT);
        inflation = state.numbers("inflation", inputs.size(), 1, Inflation.MOST);
        response.restore(state.child("response"));
        sample.restore(state, steps);
        List<State> saved = state.children("inputs", inputs.size());
        Axis[] axes = new Axis[inputs.size()];
        for (int a = 0; a < axes.length; a++) {
            State.require(saved.get(a).text("name").equals(inputs.get(a).name()), "inputs", "names another feature");
            axes[a] = Axis.restore(inputs.get(a), saved.get(a));
            int used = axes[a].slots();
            if (inputs.get(a).kind() == Input.Kind.CATEGORICAL) {
                books[a] = new LevelBook(saved.get(a));
                used = books[a].usedSlots();
                State.require(used <= axes[a].slots(), "levels", "has more entries than 'slots'");
            }
            sample.check(a, inputs.get(a), used);
        }
        List<State> watched = state.children("ranges", continuous.length);
        for (int c = 0; c < continuous.length; c++) {
            ranges[continuous[c]].restore(watched.get(c), axes[continuous[c]], steps);
        }
        List<Pair> pairs = Pair.restore(state.children("pairs"), inputs, spec.interactions());
        return new Fit(new Layout(axes, pairs), state.child("fit"));
    }
}
