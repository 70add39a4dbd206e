package io.fsgd.learn.auto;

import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Pair;
import io.fsgd.learn.auto.design.Transfer;
import io.fsgd.learn.auto.input.Fence;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.auto.input.Vocabulary;
import io.fsgd.learn.auto.solve.Dispersion;
import io.fsgd.learn.auto.solve.Fit;
import io.fsgd.learn.auto.solve.History;
import io.fsgd.learn.auto.solve.Likelihood;
import io.fsgd.learn.fitted.Additive;
import io.fsgd.learn.fitted.Curve;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.fitted.LevelNames;
import io.fsgd.learn.fitted.Surface;
import io.fsgd.learn.format1.Format1Model;
import io.fsgd.learn.format1.SampleRows;
import io.fsgd.learn.interval.Intervals;
import io.fsgd.learn.kernel.Vectors;
import io.fsgd.learn.metrics.Scorecard;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Turns a model of format 1 into today's learner, with its tables as they were, and a solve due at its next row. If its
 * sample holds all its rows, they become the recent ones. Otherwise they become a history that its tables fit best.
 */
final class Upgrade {
    private final ModelSpec spec;
    private final Format1Model model;
    private final Additive old;
    private final List<Input> inputs;
    /** For each input, the number of its old curve; -1 for the day of the month, which had none. */
    private final int[] sources;

    Upgrade(ModelSpec spec, Format1Model model) {
        this.spec = spec;
        this.model = model;
        old = model.fitted().first();
        inputs = Input.of(spec.features());
        List<Input> had = old.curves().stream().map(Curve::input).toList();
        sources = inputs.stream().mapToInt(had::indexOf).toArray();
    }

    AutoLearner learner() {
        List<Integer> numbers = Arrays.stream(sources).boxed().toList();
        Layout layout = new Layout(
                IntStream.range(0, inputs.size())
                        .mapToObj(a -> sources[a] < 0 ? Axis.empty(inputs.get(a)) : Axis.of(curve(a)))
                        .toList(),
                old.surfaces().stream()
                        .map(surface -> new Pair(numbers.indexOf(surface.first()), numbers.indexOf(surface.second())))
                        .toList());
        RowBuffer rows = rows();
        Likelihood likelihood = Likelihood.of(spec.loss(), rows, 0, rows.size(), Fence.OPEN);
        double[] tables = tables(layout);
        double[] constants = rows.size() == 0
                ? Fit.none(layout, spec.loss()).constants()
                : likelihood.estimateConstants(new Design(rows).predict(layout, tables), 0.01);
        Fit fit = Fit.unsolved(layout, tables, errors(layout), constants);
        RowBuffer none = new RowBuffer(inputs.size());
        boolean whole = model.sample().isComplete();
        Memory memory = Memory.of(spec);
        Past past = Past.none(layout);
        if (!whole) {
            int kept = model.sample().earlier();
            RowBuffer earlier = rows.pick(IntStream.range(0, kept).toArray());
            RowBuffer later = rows.pick(IntStream.range(kept, rows.size()).toArray());
            RowBuffer sample = Sample.merged(
                    earlier,
                    past.sampledRows(memory, model.rows(), later.size()),
                    later,
                    r -> 1,
                    memory.keep(inputs.size(), 1),
                    model.rows());
            past = new Past(history(fit, new Design(rows), likelihood.weights()), sample, 0);
        }
        double[] counts = whole
                ? new Design(rows).accumulate(layout, likelihood.weights())
                : past.history().addCounts(new double[layout.cells()]);
        Learned learned = Learned.of(fit, counts, Fence.OPEN, past);
        List<LevelNames> levels = IntStream.range(0, inputs.size())
                .mapToObj(a -> sources[a] < 0
                        ? LevelNames.of(inputs.get(a).fixedLevels())
                        : curve(a).scale().levels())
                .toList();
        return new AutoLearner(
                spec,
                new Vocabulary(inputs, levels, LevelNames.NONE),
                learned,
                whole ? rows : none,
                new Schedule(memory, model.rows()),
                new Scorecard(spec.loss(), model.scorecard()),
                new Intervals(spec.loss(), old.curves().size(), memory.rows(), model.intervals()).withInputs(sources));
    }

    /**
     * The result of an upgraded model's first solve, bent back to the tables that it had. A few rows should not move a
     * model in use, so the new method takes over at the next solve, when it has some rows of its own to go on.
     */
    static Learned withTablesOf(Learned upgraded, Learned solved) {
        Transfer transfer = new Transfer(upgraded.layout(), solved.layout());
        Fit fit = solved.fit().bentTo(transfer.values(upgraded.fit().tables()[0]));
        return solved.with(
                fit, solved.counts(), solved.past().with(solved.history().recentred(fit.tables())));
    }

    private Curve curve(int input) {
        return old.curves().get(sources[input]);
    }

    private RowBuffer rows() {
        SampleRows sample = model.sample();
        RowBuffer rows = new RowBuffer(inputs.size());
        double[] row = new double[inputs.size() + RowBuffer.EXTRA];
        for (int r = 0; r < sample.size(); r++) {
            for (int a = 0; a < inputs.size(); a++) {
                // The trend follows the day of the month, and its value is the whole timestamp.
                double value = sources[a] < 0
                        ? inputs.get(a).value(sample.value(r, sources[a + 1]))
                        : sample.value(r, sources[a]);
                row[a] = inputs.get(a).hasLevels() && Double.isNaN(value) ? Input.MISSING : value;
            }
            row[inputs.size() + RowBuffer.TARGET] = sample.target(r);
            row[inputs.size() + RowBuffer.WEIGHT] = RowBuffer.clampedWeight(sample.weight(r));
            row[inputs.size() + RowBuffer.FREQUENCY] = 1;
            row[inputs.size() + RowBuffer.OFFSET] = sample.offset(r);
            rows.add(row);
        }
        return rows;
    }

    private double[] tables(Layout layout) {
        double[] tables = byCurve(
                layout,
                curve -> IntStream.range(0, curve.scale().slots())
                        .mapToDouble(slot -> curve.isSeen(slot) ? curve.value(slot) : 0)
                        .toArray());
        tables[0] = old.intercept();
        for (int p = 0; p < old.surfaces().size(); p++) {
            Surface surface = old.surfaces().get(p);
            Pair pair = layout.pairs().get(p);
            int at = layout.tableAt(layout.pair(p));
            for (double down : layout.axes().get(pair.first()).pairNodes().values()) {
                for (double across :
                        layout.axes().get(pair.second()).pairNodes().values()) {
                    tables[at++] = surface.value(
                            curve(pair.first()).place(down),
                            curve(pair.second()).place(across));
                }
            }
        }
        return tables;
    }

    private double[] errors(Layout layout) {
        return Arrays.copyOf(byCurve(layout, Curve::errors), layout.tableAt(layout.pair(0)));
    }

    private double[] byCurve(Layout layout, Function<Curve, double[]> bySlot) {
        double[] tables = new double[layout.cells()];
        for (int a = 0; a < inputs.size(); a++) {
            double[] own = sources[a] < 0 ? new double[0] : bySlot.apply(curve(a));
            for (int node = 0;
                    own.length > 0 && node < layout.axes().get(a).nodes().size();
                    node++) {
                tables[layout.tableAt(Layout.curve(a)) + node] =
                        own[layout.axes().get(a).nodes().slot(node)];
            }
        }
        return tables;
    }

    /**
     * The curves know their counts, and the sample estimates the rest. A level's effect was shrunk, by a penalty that
     * its standard error tells; its rows' gradient is set to what balanced that penalty, or it would be shrunk twice.
     */
    private History history(Fit fit, Design sample, double[] weights) {
        Layout layout = fit.layout();
        double meanWeight = RowBuffer.clampedWeight(model.totalWeight() / (double) model.rows());
        double weight = model.informedRows() * meanWeight;
        double information = model.information() * meanWeight;
        double[] counts = sample.accumulate(layout, weights);
        Vectors.scale(counts, weight / counts[0]);
        double[] gradient = new double[counts.length];
        for (int a = 0; a < inputs.size(); a++) {
            int at = layout.tableAt(Layout.curve(a));
            int slots = sources[a] < 0 ? 0 : curve(a).scale().slots();
            for (int node = 0; slots > 0 && node < layout.axes().get(a).nodes().size(); node++) {
                double share = node < slots ? curve(a).share(node) : 0;
                counts[at + node] = share * weight;
                double error = fit.errors()[0][at + node];
                double penalty = model.dispersion() * meanWeight / error / error - share * information;
                boolean shrunk = inputs.get(a).hasLevels() && share > 0 && penalty > 0 && penalty < Fit.MAX_COEFFICIENT;
                gradient[at + node] = shrunk ? -penalty * fit.tables()[0][at + node] : 0;
            }
        }
        Dispersion sums =
                new Dispersion(model.dispersion() * meanWeight * information, information, weight, weight * meanWeight);
        return History.around(fit, gradient, counts, sums);
    }
}
