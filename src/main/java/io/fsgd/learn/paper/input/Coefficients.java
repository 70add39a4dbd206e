package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Kernel;
import java.util.Arrays;

/** A growing vector that gradient steps move, and the one that predicts: the same, or its mean over all steps. */
public final class Coefficients {
    /** Beyond this a model has diverged: the square of a prediction could overflow. */
    private static final double LIMIT = 1e140;

    private final boolean averaged;
    public double[] iterate = new double[0];
    public double[] served = iterate;

    public Coefficients(boolean averaged) {
        this.averaged = averaged;
    }

    public void growTo(int length) {
        if (length > iterate.length) {
            iterate = Arrays.copyOf(iterate, Kernel.padded(length));
            served = averaged ? Arrays.copyOf(served, iterate.length) : iterate;
        }
    }

    /** Takes iterate {@code i} into the mean, which counts the zero vector of the start as iterate 0. */
    public void average(long i) {
        Kernel.LOOPS.average(served, iterate, 1 / (i + 1.0), served.length);
    }

    public boolean bounded() {
        return bounded(iterate) && bounded(served);
    }

    /** Saves the first {@code length} entries of the iterate, if it is not the vector that predicts. */
    public State saveIterate(State state, int length) {
        return averaged ? state.put("iterate", Arrays.copyOf(iterate, length)) : state;
    }

    /** Completes a restore, once {@link #served} is filled. */
    public void restoreIterate(State state, int length) {
        if (averaged) {
            System.arraycopy(state.numbers("iterate", length), 0, iterate, 0, length);
        }
        State.require(bounded(), "coefficients", "holds a number beyond " + LIMIT);
    }

    private static boolean bounded(double[] values) {
        for (double value : values) {
            if (!(Math.abs(value) <= LIMIT)) {
                return false;
            }
        }
        return true;
    }
}
