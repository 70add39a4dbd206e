package io.fsgd.learn.paper.series;

import io.fsgd.learn.State;
import io.fsgd.learn.schedule.Schedule;
import java.util.Arrays;

/** The basis sizes that a schedule asks for, worked out only on the rows where one of them changes. */
public final class Growth {
    private static final int MAX_TERMS = 10_000;
    private static final int MAX_COEFFICIENTS = 1_000_000;

    private final Schedule schedule;
    private final int p;
    private final double[] smoothness;
    private int[] sizes;
    private long nextChange = 1;

    /** Takes one smoothness for each size to be kept. */
    public Growth(Schedule schedule, int p, double[] smoothness) {
        this.schedule = schedule;
        this.p = p;
        this.smoothness = smoothness;
        this.sizes = new int[smoothness.length];
    }

    /** The size at which a basis stops growing, in a model with {@code p} features. */
    public static int limit(int p) {
        return Math.min(MAX_TERMS, MAX_COEFFICIENTS / p);
    }

    /** The sizes for row {@code i}, which must not fall between calls. The same array, until one of them changes. */
    public int[] at(long i) {
        if (i >= nextChange) {
            sizes = Arrays.stream(smoothness).mapToInt(s -> size(i, s)).toArray();
            nextChange = Arrays.stream(smoothness)
                    .distinct()
                    .mapToLong(s -> changeAfter(i, s))
                    .min()
                    .orElse(Long.MAX_VALUE);
        }
        return sizes;
    }

    public int size(long i, double s) {
        return i == 0 ? 0 : Math.min(schedule.terms(i, p, s), limit(p));
    }

    private long changeAfter(long i, double s) {
        int size = size(i, s);
        long same = i;
        long larger = 2 * i;
        while (larger < State.MAX_COUNT && size(larger, s) == size) {
            same = larger;
            larger *= 2;
        }
        while (larger - same > 1) {
            long middle = (same + larger) / 2;
            if (size(middle, s) == size) {
                same = middle;
            } else {
                larger = middle;
            }
        }
        return larger;
    }
}
