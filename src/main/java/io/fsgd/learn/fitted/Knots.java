package io.fsgd.learn.fitted;

import java.util.Arrays;

/**
 * The points between which a curve is a straight line. Immutable.
 *
 * <p>Knots are numbered from 1, because slot 0 stands for a missing value. A value's <em>place</em> is the number of
 * the knot at or below it, plus the fraction of the way to the next. Beyond the ends, the place is that of the end;
 * on a circle, the last knot is followed by the first.
 */
public final class Knots {
    public static final Knots NONE = new Knots(new double[0], 0);

    /** Values are clamped to this, so that differences and their squares are finite. */
    public static final double LIMIT = 1e150;
    /** Values closer than this are one, so that the inverse of a gap is finite. */
    public static final double RESOLUTION = 1e-290;

    /** The largest fraction of a place, which is still below 1 after a slot is added to it. */
    public static final double BELOW_ONE = 1 - 0x1p-36;

    private final int count;
    private final double period;
    /** The knots by slot, followed by infinities that end a search. */
    private final double[] at;

    private final double[] inverseGaps;
    /** The range is cut into buckets of equal width. This holds the last knot before each, where a search starts. */
    private final short[] guide;

    private final double bucketsPerUnit;
    private final double first;
    private final double end;

    /**
     * From at most 32,767 values in ascending order, which on a circle lie in {@code [0, period)}.
     *
     * @param period the length of a turn, or 0 on a line
     */
    public Knots(double[] values, double period) {
        if (values.length > Short.MAX_VALUE) {
            throw new IllegalArgumentException(values.length + " knots are more than " + Short.MAX_VALUE + ".");
        }
        this.period = period;
        count = values.length;
        at = new double[count + 3];
        System.arraycopy(values, 0, at, 1, count);
        first = at[1];
        end = period > 0 && count > 1 ? first + period : at[count];
        at[count + 1] = Double.POSITIVE_INFINITY;
        at[count + 2] = Double.POSITIVE_INFINITY;
        inverseGaps = new double[count + 1];
        for (int slot = 1; slot <= count; slot++) {
            double gap = gap(slot);
            inverseGaps[slot] = gap > RESOLUTION ? 1 / gap : 0;
        }
        int buckets = 8 * count;
        bucketsPerUnit = end - first > RESOLUTION ? buckets / (end - first) : 0;
        guide = new short[buckets + 2];
        int slot = Math.min(1, count);
        for (int bucket = 0; bucket < guide.length; bucket++) {
            while (slot < count && bucket(at[slot + 1]) < bucket) {
                slot++;
            }
            guide[bucket] = (short) slot;
        }
    }

    public int count() {
        return count;
    }

    /** The length of a turn, or 0 on a line. */
    public double period() {
        return period;
    }

    /** The knot in a slot from 1 to {@link #count}. */
    public double at(int slot) {
        return at[slot];
    }

    /** The distance from a knot to the next; 0 after the last one on a line. */
    public double gap(int slot) {
        return (slot < count ? at[slot + 1] : end) - at[slot];
    }

    /** The slot that follows, which at the end of a line is the same one. */
    public int next(int slot) {
        return slot == 0 ? 0 : slot < count ? slot + 1 : period > 0 ? 1 : slot;
    }

    /** The distance from the first knot to the last. */
    public double span() {
        return count == 0 ? 0 : at[count] - at[1];
    }

    public double[] values() {
        return Arrays.copyOfRange(at, 1, count + 1);
    }

    /** The place of a value, which on a circle lies within the first turn; 0 for NaN. */
    public double place(double value) {
        double x = value;
        if (!(x >= first && x <= end)) {
            if (Double.isNaN(x)) {
                return 0;
            }
            x = x > end ? end : period > 0 ? Math.min(x + period, end) : first;
        }
        int bucket = bucket(x);
        int slot = guide[bucket];
        // The sign bit takes the usual single step without a branch that could not be predicted.
        slot += (int) (~Double.doubleToRawLongBits(x - at[slot + 1]) >>> 63) & (count > 0 ? 1 : 0);
        if (x >= at[slot + 1] && count > 0) {
            slot = search(x, slot + 1, guide[bucket + 1]);
        }
        double fraction = (x - at[slot]) * inverseGaps[slot];
        return slot + (fraction < BELOW_ONE ? fraction : BELOW_ONE);
    }

    /** The {@link #place} of {@code values[from + r * stride]} for each row {@code r}, as a slot and a fraction. */
    public void locate(double[] values, int from, int stride, int rows, int[] slots, double[] fractions) {
        // In two loops, each short enough for the processor to work on many values at once.
        for (int r = 0; r < rows; r++) {
            double x = values[from + r * stride];
            fractions[r] = x;
            slots[r] = x >= first && x < end ? guide[bucket(x)] : 0;
        }
        for (int r = 0; r < rows; r++) {
            double x = fractions[r];
            int slot = slots[r] + (int) (~Double.doubleToRawLongBits(x - at[slots[r] + 1]) >>> 63);
            if (slots[r] > 0 && x < at[slot + 1]) {
                fractions[r] = (x - at[slot]) * inverseGaps[slot];
            } else {
                double place = place(x);
                slot = (int) place;
                fractions[r] = place - slot;
            }
            slots[r] = slot;
        }
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        return 100 + 32L * count;
    }

    private int bucket(double x) {
        return (int) ((x - first) * bucketsPerUnit);
    }

    private int search(double x, int from, int to) {
        int slot = from;
        for (int left = to - from + 1; left > 1; left -= left >> 1) {
            int half = left >> 1;
            slot += half & (int) (~Double.doubleToRawLongBits(x - at[slot + half]) >> 63);
        }
        return slot;
    }
}
