package io.fsgd.learn.fitted;

import io.fsgd.learn.Shaping;
import io.fsgd.learn.term.Spread;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One input's effect on the link scale, at each slot of its scale, and linear between knots. Immutable. */
public final class Curve {
    /** The place of a value of a kind that was never learned, such as a new level. It contributes nothing. */
    public static final double UNSEEN = -1;

    private final Scale scale;
    private final Knots knots;
    private final double[] values;
    private final double[] errors;
    private final double[] shares;
    private final @Nullable Slopes slopes;
    private @Nullable Spread spread;

    /**
     * A curve that is flat beyond its knots. The arrays are copied, up to the scale's last slot.
     *
     * @param errors the standard error of each value
     * @param counts the weight of the rows at each slot, in any unit. A row between two knots is shared between them. A
     *     level or a missing value with none is {@link #UNSEEN}.
     */
    public Curve(Scale scale, double[] values, double[] errors, double[] counts) {
        this(scale, bySlot(scale, values), bySlot(scale, errors), Spread.shares(counts, 0, scale.slots()), null);
    }

    private Curve(Scale scale, double[] values, double[] errors, double[] shares, @Nullable Slopes slopes) {
        this.scale = scale;
        this.knots = scale.knots();
        this.values = values;
        this.errors = errors;
        this.shares = shares;
        this.slopes = slopes;
    }

    /** The same curve with other values. */
    public Curve withValues(double[] others) {
        return new Curve(scale, bySlot(scale, others), errors, shares, slopes);
    }

    /** The same curve, going on like this beyond its knots, or flat if given null. It must lie on a line. */
    public Curve withSlopes(@Nullable Slopes beyond) {
        if (beyond != null && !input().isOnALine()) {
            throw new IllegalArgumentException("'" + input().name() + "' has no ends to extrapolate from.");
        }
        return new Curve(scale, values, errors, shares, beyond);
    }

    public Scale scale() {
        return scale;
    }

    public Input input() {
        return scale.input();
    }

    /** How it goes on beyond its knots; null if it is flat there. */
    public @Nullable Slopes slopes() {
        return slopes;
    }

    /** A copy of the values by slot. */
    public double[] values() {
        return values.clone();
    }

    /** A copy of the standard errors by slot. */
    public double[] errors() {
        return errors.clone();
    }

    /** A copy of the fraction of the rows that lie at each slot. */
    public double[] shares() {
        return shares.clone();
    }

    public double share(int slot) {
        return shares[slot];
    }

    /** Whether a value in this slot has an effect. A knot always has, and so has a level whose effect was set by hand. */
    public boolean isSeen(int slot) {
        return shares[slot] > 0
                || (input().hasLevels() ? input().isFixed() && slot >= Input.FIRST_LEVEL : slot != Input.MISSING);
    }

    /** Whether any row learned lies in the same band as a value. A band has at most four knots. */
    boolean hasRowsInBandOf(double value) {
        Shaping shaping = input().shaping();
        Knots knots = scale.knots();
        int slot = (int) place(value);
        return shares[slot] > 0
                || IntStream.rangeClosed(Math.max(1, slot - 3), Math.min(knots.count(), slot + 3))
                        .anyMatch(near -> shares[near] > 0 && shaping.band(knots.at(near)) == shaping.band(value));
    }

    /** The mean and the standard deviation of the effect over the rows learned. */
    public Spread spread() {
        return Spread.of(values, shares);
    }

    /** The standard deviation of its {@link #spread}. Two threads may both work it out, which does no harm. */
    double deviation() {
        Spread known = spread;
        if (known == null) {
            known = spread();
            spread = known;
        }
        return known.deviation();
    }

    /** The place of one of the {@linkplain Input#value input's values}, or {@link #UNSEEN}. */
    public double place(double value) {
        if (input().hasLevels() || Double.isNaN(value)) {
            return placeOfSlot(Double.isNaN(value) ? Input.MISSING : (int) value);
        }
        return knots.count() == 0 ? UNSEEN : knots.place(value);
    }

    /** The place of a level, or {@link #UNSEEN}. */
    public double place(String level) {
        return placeOfSlot(scale.levels().slot(level));
    }

    /** The effect at a place, with no extrapolation. */
    public double value(double place) {
        return between(values, place);
    }

    /** The standard error at a place, with no extrapolation. */
    public double error(double place) {
        return between(errors, place);
    }

    /** How far it is extrapolated to reach a value: negative below the knots, and 0 among them or if it is flat. */
    public double distanceBeyond(double value) {
        if (slopes == null || knots.count() == 0) {
            return 0;
        }
        double first = knots.at(1);
        double last = knots.at(knots.count());
        return value < first ? value - first : value > last ? value - last : 0;
    }

    /** What extrapolation adds to the effect at a {@linkplain #distanceBeyond distance}. */
    public double changeBeyond(double distance) {
        return slopes == null ? 0 : slopes.change(distance);
    }

    /** The variance that extrapolation adds at a {@linkplain #distanceBeyond distance}. */
    public double varianceBeyond(double distance) {
        return slopes == null ? 0 : slopes.variance(distance);
    }

    /** Roughly the heap that this holds, apart from its scale. */
    public long bytes() {
        return 200 + 24L * values.length;
    }

    private double placeOfSlot(int slot) {
        return isSeen(slot) ? slot : UNSEEN;
    }

    private double between(double[] bySlot, double place) {
        if (place == UNSEEN) {
            return 0;
        }
        int slot = (int) place;
        return slot == place ? bySlot[slot] : bySlot[slot] + (place - slot) * (bySlot[knots.next(slot)] - bySlot[slot]);
    }

    private static double[] bySlot(Scale scale, double[] numbers) {
        if (numbers.length < scale.slots()) {
            throw new IllegalArgumentException("'" + scale.input().name() + "' has " + scale.slots()
                    + " slots, and was given " + numbers.length + " numbers.");
        }
        return Arrays.copyOf(numbers, scale.slots());
    }
}
