package io.fsgd.learn.paper.series;

import io.fsgd.learn.State;
import io.fsgd.learn.paper.input.Axis;
import io.fsgd.learn.paper.input.Inputs;
import io.fsgd.learn.paper.input.Scaling;
import io.fsgd.learn.schedule.LepskiSchedule;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies Lepski's rule to the axes that have no smoothness of their own.
 *
 * <p>The rule compares the size of one update with an absolute threshold, which suits the paper's experiment: one
 * feature, and a target whose standard deviation is about 1/40. On a larger target it picks a rough basis for the first
 * rows, whose large steps leave noise in terms that are never updated again. Under a {@link Scaling}, an update is
 * therefore measured per feature, and in the unit in which the target has the paper's spread.
 */
public final class Lepski {
    private static final double PAPER_SPREAD = 1.0 / 40;

    private final LepskiSchedule schedule;
    private final Growth growth;
    private final Axis[] axes;
    private final boolean[] adaptive;
    private final double unit;
    private double smoothness;
    private double[] terms = new double[0];
    private double[] energy = new double[1];

    public Lepski(LepskiSchedule schedule, Growth growth, Inputs inputs, @Nullable Scaling scaling) {
        this.schedule = schedule;
        this.growth = growth;
        this.axes = inputs.axes;
        this.adaptive = new boolean[axes.length];
        for (int k = 0; k < axes.length; k++) {
            adaptive[k] = inputs.features.get(inputs.axisFeatures[k]).s() == null;
        }
        this.unit = scaling == null ? 1 : scaling.spread() / PAPER_SPREAD * Math.sqrt(Math.max(1, axes.length));
        this.smoothness = schedule.sMax();
    }

    /** The last choice. */
    public double smoothness() {
        return smoothness;
    }

    /** Chooses the smoothness for step {@code i}, whose step times gradient is {@code change}. */
    public void choose(long i, double change, double[] positions, int first) {
        double move = change / unit;
        if (schedule.surelySmoothest(i, axes.length, move)) {
            smoothness = schedule.sMax();
            return;
        }
        int largest = growth.size(i, schedule.sMin());
        if (terms.length != largest) {
            terms = new double[largest];
            energy = new double[largest + 1];
        }
        Arrays.fill(energy, 0);
        for (int k = 0; k < axes.length; k++) {
            if (adaptive[k]) {
                axes[k].evaluate(positions[first + k], largest, terms, 0, 1);
                for (int j = 0; j < largest; j++) {
                    energy[j + 1] += terms[j] * terms[j];
                }
            }
        }
        for (int j = 0; j < largest; j++) {
            energy[j + 1] += energy[j];
        }
        smoothness = schedule.choose(i, move, energy);
    }

    /** The sizes at step {@code i} under the last choice. */
    public int[] sizes(long i) {
        int[] smoothest = growth.at(i);
        if (smoothness == schedule.sMax()) {
            return smoothest;
        }
        int chosen = growth.size(i, smoothness);
        int[] sizes = new int[axes.length];
        Arrays.setAll(sizes, k -> adaptive[k] ? chosen : smoothest[k]);
        return sizes;
    }

    /** Restores the last choice, and returns the largest sizes ever chosen, which the saved coefficients tell. */
    public int[] restore(State state, State[] axisStates, long steps) {
        smoothness = state.number("smoothness");
        State.require(
                smoothness >= schedule.sMin() && smoothness <= schedule.sMax(),
                "smoothness",
                "is not from sMin to sMax");
        int[] held = new int[axes.length];
        for (int k = 0; k < axes.length; k++) {
            held[k] = adaptive[k] ? axisStates[k].numbers("coefficients").length : 0;
            State.require(held[k] <= growth.size(steps, schedule.sMin()), "coefficients", "has too many numbers");
        }
        return held;
    }
}
