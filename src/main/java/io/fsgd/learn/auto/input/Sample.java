package io.fsgd.learn.auto.input;

import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Draws the sample that stands beside a history.
 *
 * <p>Every summarised row has the same chance to be in it, or in a model that forgets a chance that fades as its weight
 * does. New rows are appended at the rate at which the earlier ones were drawn, so what is stored stays as it is. Only
 * when the sample outgrows its room is all of it thinned, which happens each time that the rows have grown by a third.
 */
public final class Sample {
    /** The share of its room that the sample fills after it has been thinned. */
    private static final double THINNED = 0.75;

    private Sample() {}

    /**
     * A sample of the earlier rows and the recent ones. It may share the arrays of the sample so far, which cannot then be merged again.
     *
     * @param earlier how many rows the sample so far was drawn from, each counted by what is left of its weight
     * @param fading for each recent row, what is left of its weight
     * @param seed differs from one call to the next
     */
    public static RowBuffer merged(
            RowBuffer sample, double earlier, RowBuffer recent, IntToDoubleFunction fading, int room, long seed) {
        double rate = sample.size() == 0 ? 1 : Math.min(1, sample.size() / earlier);
        double[] chances = new double[recent.size()];
        Arrays.setAll(chances, r -> rate * fading.applyAsDouble(r));
        double staying = Math.min(1, earlier / Math.max(1, sample.size()));
        double expected = staying * sample.size() + Vectors.sum(chances, 0, chances.length);
        if (expected + 1 <= room && staying == 1) {
            return sample.grownBy(drawn(recent, r -> chances[r], seed), room);
        }
        double share = expected + 2 <= room ? 1 : THINNED * room / expected;
        return drawn(sample, r -> share * staying, ~seed).plus(drawn(recent, r -> share * chances[r], seed));
    }

    /** Systematic sampling in a random order, which draws the expected number of rows to within one. They keep their order. */
    private static RowBuffer drawn(RowBuffer rows, IntToDoubleFunction chance, long seed) {
        Shuffle shuffle = new Shuffle(rows.size(), seed);
        boolean[] drawn = new boolean[rows.size()];
        double due = Shuffle.uniform(seed);
        // Where all have the same chance, it is enough to go through as many as are drawn.
        double first = drawn.length == 0 ? 0 : chance.applyAsDouble(0);
        boolean equal = IntStream.range(0, drawn.length).allMatch(r -> chance.applyAsDouble(r) == first);
        int turns = equal ? (int) Math.min(drawn.length, due + first * drawn.length) : drawn.length;
        for (int turn = 0; turn < turns; turn++) {
            int r = shuffle.at(turn);
            due += equal ? 1 : chance.applyAsDouble(r);
            if (due >= 1) {
                drawn[r] = true;
                due--;
            }
        }
        return rows.pick(IntStream.range(0, drawn.length).filter(r -> drawn[r]).toArray());
    }
}
