package io.fsgd.learn.paper.series;

import io.fsgd.learn.State;
import io.fsgd.learn.basis.Points;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.paper.input.Coefficients;
import io.fsgd.learn.paper.input.Inputs;
import io.fsgd.learn.paper.series.Expansion.Group;
import io.fsgd.learn.schedule.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An expansion with its coefficients, of which those up to the active sizes take steps. */
public final class Series {
    public final Coefficients coefficients;
    private final Uncertainty uncertainty;
    private final Schedule schedule;
    private Expansion expansion;
    private int[] active;
    private double[] rates = new double[0];
    /** Every function's value at the last row. */
    private double[] row = new double[0];
    /** The row times the rates; the row itself where that changes nothing. */
    private double[] direction = row;

    public Series(Expansion expansion, Schedule schedule, int[] active) {
        this.coefficients = new Coefficients(schedule.averaged());
        this.uncertainty = new Uncertainty(schedule.averaged());
        this.schedule = schedule;
        this.expansion = expansion;
        this.active = active;
        layOut();
    }

    public Expansion expansion() {
        return expansion;
    }

    /** Sets which functions take steps, adding new ones. If that is a change, the row must be evaluated again. */
    public boolean activate(int[] sizes) {
        if (sizes == active) {
            return false;
        }
        boolean changed = !Arrays.equals(sizes, active);
        active = sizes;
        if (changed) {
            uncertainty.fold(rates);
            layOut();
        }
        return changed;
    }

    public void evaluate(Points points, int first) {
        expansion.evaluate(points, first, row);
        if (direction != row) {
            for (int slot = 0; slot < rates.length; slot++) {
                direction[slot] = rates[slot] * row[slot];
            }
        }
    }

    /** The value at the last row, as served or as last stepped. */
    public double value(boolean served) {
        return Kernel.LOOPS.dot(served ? coefficients.served : coefficients.iterate, 0, row, 0, rates.length);
    }

    /** How far the value at the last row moves under a step of scale 1. */
    public double energy() {
        return Kernel.LOOPS.dot(direction, 0, row, 0, rates.length);
    }

    /**
     * Takes step {@code i} at the last row.
     *
     * @param scale minus the step times the gradient
     * @param pull the step times the curvature
     */
    public void step(long i, double scale, double pull) {
        Kernel.LOOPS.step(coefficients.iterate, 0, scale, direction, 0, rates.length);
        uncertainty.add(i, pull, scale, rates);
    }

    /** The share of the curves' variance, on evenly spread data, that lies in terms which take no steps. */
    public double frozenShare() {
        double frozen = 0;
        double all = Double.MIN_NORMAL;
        for (int slot = 1; slot < rates.length; slot++) {
            double square = coefficients.served[slot] * coefficients.served[slot];
            frozen += rates[slot] == 0 ? square : 0;
            all += square;
        }
        return frozen / all;
    }

    public double[] squaredErrors(long steps) {
        return uncertainty.squaredErrors(coefficients.served, rates, steps);
    }

    /** Saves each axis's coefficients with its feature, and the rest with the learner. */
    public void save(State state, List<State> features, Inputs inputs) {
        state.put("intercept", coefficients.served[0]);
        List<State> products = new ArrayList<>();
        for (Group group : expansion.groups()) {
            State owner = features.get(inputs.axisFeatures[group.axes()[0]]);
            if (group.axes().length > 1) {
                owner = new State().putTexts("features", names(group, inputs)).put("terms", terms(group));
                products.add(owner);
            }
            owner.put(
                    "coefficients",
                    Arrays.stream(group.slots())
                            .mapToDouble(slot -> coefficients.served[slot])
                            .toArray());
        }
        state.putChildren("products", products).put("uncertainty", uncertainty.state());
        coefficients.saveIterate(state, rates.length);
    }

    /** Fills a series that was built with the saved sizes. */
    public void restore(State state, List<State> features, Inputs inputs) {
        coefficients.served[0] = state.number("intercept");
        List<Group> groups = expansion.groups();
        int axes = inputs.axes.length;
        List<State> products = state.children("products", groups.size() - axes);
        for (int g = 0; g < groups.size(); g++) {
            Group group = groups.get(g);
            State owner = g < axes ? features.get(inputs.axisFeatures[g]) : products.get(g - axes);
            State.require(
                    g < axes
                            || (owner.texts("features").equals(names(group, inputs))
                                    && Arrays.equals(owner.numbers("terms"), terms(group))),
                    "products",
                    "is not in hyperbolic-cross order");
            double[] saved = owner.numbers("coefficients", group.slots().length);
            for (int j = 0; j < saved.length; j++) {
                coefficients.served[group.slots()[j]] = saved[j];
            }
        }
        coefficients.restoreIterate(state, rates.length);
        uncertainty.restore(state.child("uncertainty"));
    }

    private static List<String> names(Group group, Inputs inputs) {
        return Arrays.stream(group.axes())
                .mapToObj(k -> inputs.features.get(inputs.axisFeatures[k]).name())
                .toList();
    }

    private static double[] terms(Group group) {
        return Arrays.stream(group.terms()).asDoubleStream().toArray();
    }

    private void layOut() {
        expansion = expansion.grownTo(active);
        coefficients.growTo(expansion.length());
        uncertainty.growTo(expansion.length());
        rates = expansion.rates(schedule, active);
        row = expansion.newRow();
        boolean plain = Arrays.equals(active, expansion.sizes()) && schedule.rate(2) == 1;
        direction = plain ? row : new double[rates.length];
    }
}
