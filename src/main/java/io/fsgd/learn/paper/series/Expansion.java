package io.fsgd.learn.paper.series;

import io.fsgd.learn.basis.Points;
import io.fsgd.learn.schedule.Schedule;
import java.util.List;

/**
 * The basis functions that a model holds, each in a slot of one vector. Immutable.
 *
 * <p>Slot 0 is the constant. A function keeps its slot as the expansion grows.
 */
public interface Expansion {

    /**
     * The functions of the same axes, which together make one term of the model.
     *
     * @param terms for each slot in turn, the basis term of each axis
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Group(int[] axes, int[] slots, int[] terms) {}

    /** The paper's J: one per axis, or one in all for products. */
    int[] sizes();

    /** An expansion with at least these sizes; this one if it has them. */
    Expansion grownTo(int[] sizes);

    /** The number of slots, padded for the kernel. */
    int length();

    /** An array that {@link #evaluate} can write to, again and again. */
    double[] newRow();

    /** Writes every function's value at a row, whose position on axis {@code k} is point {@code first + k}. */
    void evaluate(Points points, int first, double[] row);

    /** No row's sum of squares is above this. */
    double energyBound();

    /** For each slot the factor on its step, which is zero for functions beyond the given sizes. */
    double[] rates(Schedule schedule, int[] sizes);

    /** One group for each axis, with its terms in order, and then those of several axes. */
    List<Group> groups();
}
