package io.fsgd.learn.forecast;

import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Sorting;
import io.fsgd.learn.loss.Loss;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs through some rows in the order of time. After each step it forecasts later rows of the same series, at a random
 * lead in each bucket, from the states as they then stand.
 */
final class Backtest {
    /** A bucket has about this many cases at most. */
    private static final int MAX_CASES = 8192;

    /** Of the rows of one series at one step, no more than this many are forecast from one origin. */
    private static final int MAX_ROWS_OF_A_STEP = 32;

    private final Loss loss;
    private final Panel rows;
    private final double[] indexes;
    private final Follower follower;

    /** The rows of each series in the order of time, one series after another; and each row's place among those. */
    private final int[] bySeries;

    private final int[] places;

    /** For each row, the first step of its series. */
    private final double[] starts;

    private final List<Cases> buckets =
            Stream.generate(Cases::new).limit(Blend.BUCKETS).toList();

    /** For rows in the order of time. */
    Backtest(Loss loss, Panel rows, Clock clock, boolean many) {
        this.loss = loss;
        this.rows = rows;
        indexes = IntStream.range(0, rows.size())
                .mapToDouble(r -> clock.index(rows.time(r)))
                .toArray();
        follower = new Follower(clock, new States(clock, many), Progress.NONE);
        bySeries = Sorting.order(
                IntStream.range(0, rows.size()).mapToDouble(rows::series).toArray());
        places = new int[bySeries.length];
        starts = new double[bySeries.length];
        for (int place = 0; place < bySeries.length; place++) {
            int row = bySeries[place];
            places[row] = place;
            starts[row] = place > 0 && rows.series(bySeries[place - 1]) == rows.series(row)
                    ? starts[bySeries[place - 1]]
                    : indexes[row];
        }
    }

    /** The states after the last row, once it has {@link #run}. */
    Follower follower() {
        return follower;
    }

    /**
     * The cases of each bucket.
     *
     * @param firstOrigin no forecast is made from a step before this
     */
    List<Cases> run(Blend blend, double firstOrigin) {
        long origins = IntStream.range(0, rows.size())
                .filter(r -> indexes[r] >= firstOrigin && endsStep(r))
                .count();
        double perOrigin = Math.min((double) MAX_CASES / (double) origins, MAX_ROWS_OF_A_STEP);
        double perRow = (double) MAX_CASES / rows.size();
        Forecast.Outlook outlook = new Forecast.Outlook();
        for (int from = 0, to = 0; from < rows.size(); from = to) {
            boolean forecasts = indexes[from] >= firstOrigin;
            for (; to < rows.size() && indexes[to] == indexes[from]; to++) {
                follower.view(blend, 1).look(loss, rows.series(to), rows.time(to), rows.sum(to), outlook);
                if (forecasts
                        && outlook.lead == 0
                        && follower.states.knows(rows.series(to))
                        && uniform(to, 0) < perRow) {
                    add(indexes[to], to);
                }
                follower.learn(
                        blend,
                        loss,
                        rows.series(to),
                        rows.time(to),
                        outlook,
                        rows.sum(to),
                        rows.target(to),
                        rows.weight(to));
            }
            for (int r = from; r < to && forecasts; r++) {
                if (endsStep(r)) {
                    forecastFrom(r, perOrigin);
                }
            }
        }
        return buckets;
    }

    private void forecastFrom(int origin, double wanted) {
        int end = after(origin, Double.POSITIVE_INFINITY);
        // A forecast from less history than its lead says little about those from all the history.
        double longest = Math.min(indexes[bySeries[end - 1]] - indexes[origin], indexes[origin] - starts[origin] + 1);
        for (int b = 1; b < Blend.BUCKETS && Blend.firstLead(b) <= longest; b++) {
            int count = (int) (wanted + uniform(origin, b));
            if (count > 0) {
                int first = after(origin, indexes[origin] + (double) Blend.firstLead(b) - 1);
                int size = after(origin, indexes[origin] + (double) Blend.lastLead(b)) - first;
                count = Math.min(count, size);
                for (int i = 0; i < count; i++) {
                    add(
                            indexes[origin],
                            bySeries[first + (int) ((i + uniform(origin, b + Blend.BUCKETS)) * size / count)]);
                }
            }
        }
    }

    private void add(double origin, int row) {
        double[] predictors = new double[States.PREDICTORS];
        double base = rows.sum(row) + follower.states.predictors(rows.series(row), indexes[row], predictors);
        predictors[States.DAMPING] = States.damping(loss, base);
        double lead = indexes[row] - origin;
        buckets.get(Blend.bucket(lead))
                .add(new Cases.Case(row, origin, lead, base, predictors, rows.target(row), rows.weight(row)));
    }

    /** Whether a row is the last of its series at its step. */
    private boolean endsStep(int row) {
        int next = places[row] + 1;
        return next == places.length
                || rows.series(bySeries[next]) != rows.series(row)
                || indexes[bySeries[next]] > indexes[row];
    }

    /** The first place after a row's whose step lies beyond this one, or whose series is another. */
    private int after(int row, double index) {
        int low = places[row] + 1;
        int high = places.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rows.series(bySeries[middle]) != rows.series(row) || indexes[bySeries[middle]] > index) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private static double uniform(int row, int draw) {
        return Shuffle.uniform(64L * row + draw + 1);
    }
}
