package io.fsgd.learn.auto.input;

import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The values of a column in ascending order, thinned if they are many but with their extremes intact. */
public final class OrderStatistics {
    /** How many values at each end are always kept. A {@link Fence} looks at no more. */
    public static final int EXTREMES = 3;

    private static final int MAX_VALUES = 8192;

    private OrderStatistics() {}

    /**
     * Of a value for each of some rows, less those that are missing. A value comes as often as its row's frequency says,
     * as far as there is room, and at least once.
     */
    public static double[] of(double[] column, RowBuffer rows) {
        double[] frequencies = rows.extra(RowBuffer.FREQUENCY);
        double total = Vectors.sum(frequencies, 0, rows.size());
        double scale = Math.min(1, MAX_VALUES / total);
        if (total == rows.size() || rows.size() > MAX_VALUES / 2) {
            return of(column, rows.size());
        }
        double[] repeated = IntStream.range(0, rows.size())
                .flatMap(r -> IntStream.generate(() -> r).limit(Math.max(1, (long) (frequencies[r] * scale))))
                .mapToDouble(r -> column[r])
                .filter(value -> !Double.isNaN(value))
                .toArray();
        Arrays.sort(repeated);
        return repeated;
    }

    private static double[] of(double[] column, int size) {
        int stride = (size + MAX_VALUES - 1) / MAX_VALUES;
        double[] kept = new double[Math.min(size, MAX_VALUES)];
        int count = 0;
        for (int from = 0; from < size; from += stride) {
            // A random row of each stretch, because a fixed one could keep in step with a cycle.
            double value = column[from + (int) ((Shuffle.hash(from) >>> 1) % Math.min(stride, size - from))];
            kept[count] = value;
            count += Double.isNaN(value) ? 0 : 1;
        }
        double[] sorted = Arrays.copyOf(kept, count);
        Arrays.sort(sorted);
        if (stride <= 1) {
            return sorted;
        }
        double[] inner = count > 2 * EXTREMES ? Arrays.copyOfRange(sorted, EXTREMES, count - EXTREMES) : new double[0];
        return joined(inner, extremes(column, size));
    }

    /** The {@link #EXTREMES} least and greatest values in ascending order, or all if they are no more than that. */
    public static double[] extremes(double[] column, int size) {
        double[] kept = new double[2 * EXTREMES + 1];
        int count = 0;
        for (int r = 0; r < size; r++) {
            double value = column[r];
            if (count < 2 * EXTREMES ? !Double.isNaN(value) : value < kept[EXTREMES - 1] || value > kept[EXTREMES]) {
                kept[count++] = value;
                Arrays.sort(kept, 0, count);
                if (count > 2 * EXTREMES) {
                    System.arraycopy(kept, EXTREMES + 1, kept, EXTREMES, EXTREMES);
                    count--;
                }
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** Merges two ascending lists. */
    public static double[] joined(double[] first, double[] second) {
        double[] all = new double[first.length + second.length];
        for (int i = 0, j = 0; i + j < all.length; ) {
            all[i + j] = j == second.length || (i < first.length && first[i] <= second[j]) ? first[i++] : second[j++];
        }
        return all;
    }
}
