package io.fsgd.learn.auto;

import io.fsgd.learn.Forgetting;
import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.auto.input.Sample;
import io.fsgd.learn.kernel.PortableMath;
import org.jspecify.annotations.Nullable;

/**
 * How far back a model's rows count.
 *
 * @param rows after how many more rows a row's weight has fallen by the factor e; infinite if the model does not forget
 * @param horizon how many rows ahead the trackers aim, or 0 if there are none
 */
record Memory(double rows, int horizon) {
    /** With a horizon, the objective reaches back this many of them, and the trackers follow what is faster. */
    private static final double HORIZONS = 400;

    private static final double MIN_ROWS_WITH_HORIZON = 12_000;

    private static final int MIN_CAPACITY = 256;

    static Memory of(@Nullable Forgetting forgetting) {
        if (forgetting == null) {
            return new Memory(Double.POSITIVE_INFINITY, 0);
        }
        Double halfLife = forgetting.halfLife();
        return halfLife != null
                ? new Memory(halfLife / PortableMath.log(2), 0)
                : new Memory(Math.max(MIN_ROWS_WITH_HORIZON, HORIZONS * forgetting.horizon()), forgetting.horizon());
    }

    boolean forgets() {
        return rows < Double.POSITIVE_INFINITY;
    }

    /** What is left of a weight after this many more rows. */
    double fading(long later) {
        return forgets() ? PortableMath.exp(Math.max((double) -later / rows, -100)) : 1;
    }

    /** Rows with the weights that they have now. */
    RowBuffer faded(RowBuffer recent) {
        return forgets() ? recent.reweighted(this::fading) : recent;
    }

    /** How many recent rows a solve must find to summarise them, and how many the sample holds. */
    int capacity(int inputs) {
        return (int) Math.max(MIN_CAPACITY, Math.min(rows, Sample.capacity(inputs)));
    }

    /** How many recent rows make a solve due, however many rows there were before them. */
    int recentRows(int inputs) {
        return forgets() ? capacity(inputs) : Sample.recentRows(inputs);
    }
}
