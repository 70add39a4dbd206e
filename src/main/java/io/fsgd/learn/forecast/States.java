package io.fsgd.learn.forecast;

import io.fsgd.learn.State;
import io.fsgd.learn.kernel.PortableMath;
import io.fsgd.learn.loss.Loss;
import java.util.Arrays;
import java.util.List;

/**
 * Exponentially weighted means of each series' residuals: of all of them at several speeds, which are its <em>levels</em>,
 * and of those at each position of a cycle, which are its <em>seasons</em>. Where there are many series, all of them
 * together are followed in the same way. Not thread-safe, but a snapshot is.
 *
 * <p>A mean is kept as a weighted sum and its weight, both faded to the series' latest step. So rows may share a step,
 * leave gaps or come late. Each mean is shrunk a little towards the next slower one, and the slowest towards that of all
 * series, which is all that a new series has.
 */
final class States {
    static final double LIMIT = 1e290;
    static final double MAX_RESIDUAL = 1e110;

    /** After how many steps a residual's weight in each level has fallen by the factor e. */
    static final double[] LEVEL_SPANS = {0.3, 2, 8, 32, 128, 1024, 16_384};

    /** The same for the seasons, in turns of their cycle. */
    private static final double[] SEASON_SPANS = {2, 20};

    /** Each season is held against the fastest level whose span is at least this share of a turn. They differ, so that the blend can choose. */
    private static final double[] SPANS_OF_BASES = {0.5, 0.15};

    // The predictors: each level's lead over the next, how far the slowest rests on few rows, the leads of the shared
    // levels, and for each cycle the slow season and the fast one's lead over it, first the own and then the shared.
    static final int SPEEDS = LEVEL_SPANS.length;
    static final int DOUBT = SPEEDS - 1;
    static final int SHARED = SPEEDS;
    static final int SEASONS = 2 * SPEEDS - 1;
    static final int PER_CYCLE = 4;

    /** The last is no state. A probability whose level is uncertain lies nearer to a half, so this one takes the log odds off. */
    static final int DAMPING = SEASONS + PER_CYCLE * Clock.MAX_CYCLES;

    static final int PREDICTORS = DAMPING + 1;

    /** What a mean is shrunk towards counts as this many rows of the usual weight. */
    private static final double PRIOR_ROWS = 0.25;

    /** The usual weight is that of about this many of the latest rows. */
    private static final double WEIGHT_ROWS = 10_000;

    /** The size of a series' errors is that of about this many of its latest rows. */
    private static final double ERROR_ROWS = 10;

    /** A season takes no error of more than this many standard deviations from one row. */
    private static final double SEASON_BAND = 2;

    /** The level whose rows count as the latest. */
    private static final int LATELY = 2;

    /** A level that rests on this many rows is doubted by half. */
    private static final double FEW_ROWS = 8;

    /** Every series has its own season of a cycle with no more positions than this, however many series there are. */
    private static final int SHORT_CYCLE = 12;

    // The cells of a series: its latest step, how far the lasting terms have moved since its sums began, the size of
    // its latest errors, a sum and a weight for each level, and the same for each season at each position. After its
    // last
    // position, each season has the sum and the number of its squared errors.
    private static final int LAST = 0;
    private static final int SHIFT = 1;
    private static final int ERROR = 2;
    private static final int LEVELS = 3;

    private final List<Clock.Cycle> cycles;
    private final boolean many;

    /** Where each cycle's cells begin, and last where they all end. */
    private final int[] starts;

    private final Cells own;
    private final Cells shared;
    private double rows;
    private double meanRootWeight = 1;
    private double usualWeight = 1;

    States(Clock clock, boolean many) {
        this.many = many;
        cycles = clock.cycles();
        starts = new int[cycles.size() + 1];
        starts[0] = LEVELS + 2 * SPEEDS;
        for (int c = 0; c < cycles.size(); c++) {
            starts[c + 1] = starts[c] + 2 * SEASON_SPANS.length * (cycles.get(c).positions() + 1);
        }
        int full = starts[cycles.size()];
        own = new Cells(full, starts[!cycles.isEmpty() && cycles.get(0).positions() <= SHORT_CYCLE ? 1 : 0]);
        shared = new Cells(full, full);
    }

    private States(States from) {
        many = from.many;
        cycles = from.cycles;
        starts = from.starts;
        own = from.own.snapshot();
        shared = from.shared.snapshot();
        usualWeight = from.usualWeight;
    }

    static States restore(State state, Clock clock, boolean many) {
        States states = new States(clock, many);
        states.own.restore(state.children("own"));
        states.shared.restore(state.children("shared"));
        states.rows = state.number("rows", 0, (double) State.MAX_COUNT);
        states.meanRootWeight = state.number("meanRootWeight", 1e-100, 1e100);
        states.usualWeight = states.meanRootWeight * states.meanRootWeight;
        return states;
    }

    State save(State state) {
        return state.putChildren("own", own.states())
                .putChildren("shared", shared.states())
                .put("rows", rows)
                .put("meanRootWeight", meanRootWeight);
    }

    States snapshot() {
        return new States(this);
    }

    long bytes() {
        return own.bytes() + shared.bytes();
    }

    /** Whether a series has had a row. */
    boolean knows(int series) {
        return has(own, series);
    }

    /** The latest step of a series that has had a row. */
    double last(int series) {
        return own.toRead(series)[own.at(series) + LAST];
    }

    /** How far the lasting terms of a series have risen since its sums began. */
    double shift(int series) {
        return knows(series) ? own.toRead(series)[own.at(series) + SHIFT] : 0;
    }

    /** Notes the size of a series' latest error, and returns the running mean of those. */
    double noteError(int series, double size) {
        double[] numbers = own.toWrite(series);
        int cell = own.at(series) + ERROR;
        numbers[cell] += (size - numbers[cell]) / ERROR_ROWS;
        return Math.abs(numbers[cell]);
    }

    /** Notes that the lasting terms of a series have risen, so that its residuals are lower by as much. */
    void shift(int series, double by) {
        if (knows(series)) {
            own.toWrite(series)[own.at(series) + SHIFT] += by;
        }
    }

    void shiftShared(double by) {
        if (has(shared, 0)) {
            shared.toWrite(0)[SHIFT] += by;
        }
    }

    /** The predictor {@link #DAMPING} of a row, given its lasting terms, its offset and its slowest level together. */
    static double damping(Loss loss, double base) {
        return loss.linkFunction().givesProbabilities() ? -base : 0;
    }

    /** Writes the predictors of a series at a step, and returns its slowest level, to which their blend is added. */
    double predictors(int series, double index, double[] into) {
        double prior = PRIOR_ROWS * usualWeight;
        double sharedLevel = level(shared, 0, SPEEDS - 1, 0, prior);
        double slowest = level(own, series, SPEEDS - 1, sharedLevel, prior);
        double few = FEW_ROWS * usualWeight;
        into[DOUBT] = many ? (sharedLevel - slowest) * few / (few + weight(series, SPEEDS - 1)) : 0;
        double level = slowest;
        for (int k = SPEEDS - 2; k >= 0; k--) {
            into[SHARED + k] = level(shared, 0, k, sharedLevel, prior) - sharedLevel;
            sharedLevel += into[SHARED + k];
            into[k] = level(own, series, k, level + into[SHARED + k], prior) - level;
            level += into[k];
        }
        Arrays.fill(into, SEASONS, DAMPING, 0);
        // A season that rests on rows of far less weight than the latest, such as the zeros before a launch, says
        // nothing.
        prior = Math.max(prior, PRIOR_ROWS * weight(series, LATELY) / LEVEL_SPANS[LATELY]);
        for (int c = 0; c < cycles.size(); c++) {
            int at = SEASONS + PER_CYCLE * c;
            int cell = cell(c, index);

            into[at + 2] = season(shared, 0, cell + 2, 0, prior);
            into[at + 3] = season(shared, 0, cell, into[at + 2], prior) - into[at + 2];
            into[at] = season(own, series, cell + 2, into[at + 2], prior);
            into[at + 1] = season(own, series, cell, into[at] + into[at + 3], prior) - into[at];
        }
        return slowest;
    }

    /**
     * Adds a row. As in the method of Holt and Winters, the levels take its residual less the seasons, and each season
     * takes it less a level and the shorter season.
     *
     * @param predictors what {@link #predictors} gave for it, and {@code slowest} what that returned
     * @param seasons what each cycle was expected to add to it
     *
     */
    void add(
            int series,
            double index,
            double residual,
            double weight,
            double slowest,
            double[] predictors,
            double[] seasons) {
        rows++;
        // A mean of roots, which neither the largest series nor rows with next to no weight can rule.
        double share = 1 / Math.min(rows, WEIGHT_ROWS);
        meanRootWeight = (1 - share) * meanRootWeight + share * Math.sqrt(weight);
        usualWeight = meanRootWeight * meanRootWeight;
        double[] ofSeasons = new double[cycles.size() * SEASON_SPANS.length];
        // A row that outweighs all before it, as a series' first row or first sale does, shows a level and no season.
        double trust = weight(series, SPEEDS - 1) / (weight(series, SPEEDS - 1) + weight);
        double left = residual;
        for (int c = 0; c < cycles.size(); c++) {
            for (int s = 0; s < SEASON_SPANS.length; s++) {
                double level = slowest;
                for (int k = SPEEDS - 2;
                        k >= 0 && LEVEL_SPANS[k] >= cycles.get(c).steps() * SPANS_OF_BASES[s];
                        k--) {
                    level += predictors[k];
                }
                ofSeasons[c * SEASON_SPANS.length + s] = (left - level) * trust;
            }
            left -= seasons[c] * trust;
        }
        if (many) {
            // Less the series' own standing, so that one that starts or stops does not move all the others.
            double standing = slowest - level(shared, 0, SPEEDS - 1, 0, PRIOR_ROWS * usualWeight);
            add(shared, 0, index, left - standing, ofSeasons, weight);
        }
        add(own, series, index, left, ofSeasons, weight);
    }

    private void add(Cells cells, int series, double index, double ofLevels, double[] ofSeasons, double weight) {
        boolean begun = has(cells, series);
        double[] numbers = cells.toWrite(series);
        int at = cells.at(series);
        double last = begun ? numbers[at + LAST] : index;
        numbers[at + LAST] = Math.max(last, index);
        for (int k = 0; k < SPEEDS; k++) {
            double fading = index == last ? 1 : fading(Math.abs(index - last) / LEVEL_SPANS[k]);
            int cell = at + LEVELS + 2 * k;
            if (index > last) {
                numbers[cell] *= fading;
                numbers[cell + 1] *= fading;
            }
            double counted = index < last ? weight * fading : weight;
            numbers[cell] += counted * (ofLevels + numbers[at + SHIFT]);
            numbers[cell + 1] += counted;
        }
        for (int c = 0; c < cycles.size() && starts[c] < cells.width(series); c++) {
            double turns = cycles.get(c).turns(index) - cycles.get(c).turns(last);
            for (int s = 0; s < SEASON_SPANS.length; s++) {
                double fading = turns == 0 ? 1 : fading(Math.abs(turns) / SEASON_SPANS[s]);
                for (int cell = at + starts[c] + 2 * s;
                        turns > 0 && cell < at + starts[c + 1];
                        cell += 2 * SEASON_SPANS.length) {
                    numbers[cell] *= fading;
                    numbers[cell + 1] *= fading;
                }
                double counted = turns < 0 ? weight * fading : weight;
                int cell = at + cell(c, index) + 2 * s;
                int noise = at + starts[c + 1] - 2 * (SEASON_SPANS.length - s);
                numbers[cell] +=
                        counted * winsorised(numbers, cell, noise, ofSeasons[c * SEASON_SPANS.length + s], weight);
                numbers[cell + 1] += counted;
            }
        }
    }

    /**
     * Brings a value within a band around the mean at its position, so that a one-off event is not forecast for every
     * later turn. The first value at a position counts in full, since it may be a peak that comes round each time.
     *
     * @param noise the cell of the season's squared errors, to which this one is added
     */
    private static double winsorised(double[] numbers, int cell, int noise, double value, double weight) {
        double known = numbers[cell + 1];
        if (!(known > 0)) {
            return value;
        }
        double mean = mean(numbers, cell, 0, 0);
        double precision = 1 / (1 / weight + 1 / known);
        numbers[noise] += Math.min(precision * (value - mean) * (value - mean), MAX_RESIDUAL * MAX_RESIDUAL);
        numbers[noise + 1]++;
        double band = SEASON_BAND * Math.sqrt(numbers[noise] / numbers[noise + 1] / precision);
        return Math.abs(value - mean) > band ? mean + Math.copySign(band, value - mean) : value;
    }

    /** The weight of a series' rows in one of its levels. */
    private double weight(int series, int speed) {
        return knows(series) ? Math.abs(own.toRead(series)[own.at(series) + LEVELS + 2 * speed + 1]) : 0;
    }

    private int cell(int cycle, double index) {
        return starts[cycle] + 2 * SEASON_SPANS.length * cycles.get(cycle).position(index);
    }

    private static double fading(double spans) {
        return PortableMath.exp(-Math.min(spans, 100));
    }

    private static boolean has(Cells cells, int series) {
        return series >= 0
                && series < cells.capacity()
                && cells.toRead(series)[cells.at(series) + LEVELS + 2 * SPEEDS - 1] > 0;
    }

    private static double level(Cells cells, int series, int speed, double towards, double prior) {
        if (!has(cells, series)) {
            return towards;
        }
        double[] numbers = cells.toRead(series);
        int at = cells.at(series);
        return mean(numbers, at + LEVELS + 2 * speed, towards + numbers[at + SHIFT], prior) - numbers[at + SHIFT];
    }

    private static double season(Cells cells, int series, int cell, double towards, double prior) {
        return has(cells, series) && cell < cells.width(series)
                ? mean(cells.toRead(series), cells.at(series) + cell, towards, prior)
                : towards;
    }

    private static double mean(double[] numbers, int cell, double towards, double prior) {
        double mean = (numbers[cell] + prior * towards) / (Math.abs(numbers[cell + 1]) + prior);
        return Math.abs(mean) < MAX_RESIDUAL ? mean : 0;
    }
}
