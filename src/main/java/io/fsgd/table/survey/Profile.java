package io.fsgd.table.survey;

import io.fsgd.table.ReadOptions.DateOrder;
import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.text.Place;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Numbers;
import io.fsgd.table.value.Timestamps;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What the cells of one column look like, in a chunk or in a whole table. */
@SuppressWarnings("EnumOrdinal") // Signs are counted for every cell, which a map would slow.
final class Profile {
    private static final int SAMPLES = 5;
    private static final int SAMPLED_ROWS = 200;

    /** What a cell can be counted as. It can be several: 1,5 is a fraction, and evidence of a decimal comma. */
    enum Sign {
        WHOLE,
        /** A whole number with a leading zero. */
        PADDED,
        FRACTION,
        DATE,
        WORD,
        /** A word for a missing number, such as NA. */
        BLANK_WORD,
        /** "None", which is a missing number or a category. */
        NONE,
        NESTED,
        /** A word that is a number with a unit. */
        MEASURE,
        POINT,
        COMMA,
        POINT_OR_GROUP,
        COMMA_OR_GROUP,
        DAY_FIRST,
        MONTH_FIRST,
        EITHER_FIRST,
        SHORT_YEAR
    }

    record Example(Place place, String text) {}

    final Distinct numbers = new Distinct();
    final Distinct words = new Distinct();
    final Set<String> samples = new LinkedHashSet<>();

    /** The range of the whole numbers. */
    double min = Double.POSITIVE_INFINITY;

    double max = Double.NEGATIVE_INFINITY;

    private final long[] counts = new long[Sign.values().length];
    private final Map<Sign, Example> firsts = new EnumMap<>(Sign.class);
    private final int column;
    private int sampled;

    Profile(int column) {
        this.column = column;
    }

    long count(Sign sign) {
        return counts[sign.ordinal()];
    }

    boolean has(Sign sign) {
        return count(sign) > 0;
    }

    /** The first cell with a sign that the column has. */
    Example first(Sign sign) {
        return Objects.requireNonNull(firsts.get(sign));
    }

    long numberCount() {
        return count(Sign.WHOLE) + count(Sign.FRACTION);
    }

    /** The cells that hold a value. */
    long present() {
        return numberCount() + count(Sign.DATE) + count(Sign.WORD) + count(Sign.NESTED);
    }

    void add(Records row) {
        int shape = row.shapes[column];
        if (shape == Shape.EMPTY) {
            return;
        }
        if (sampled < SAMPLED_ROWS && samples.size() < SAMPLES) {
            sampled++;
            samples.add(Text.brief(row.text(column)));
        }
        if (shape == Shape.TEXT) {
            addText(row);
        } else if (shape == Shape.NESTED) {
            note(Sign.NESTED, row);
        } else {
            addNumber(row.values[column], row);
            switch (shape) {
                case Shape.PADDED -> note(Sign.PADDED, row);
                case Shape.POINT -> note(Sign.POINT, row);
                case Shape.COMMA -> note(Sign.COMMA, row);
                case Shape.POINT_OR_GROUP -> note(Sign.POINT_OR_GROUP, row);
                case Shape.COMMA_OR_GROUP -> note(Sign.COMMA_OR_GROUP, row);
                default -> {}
            }
        }
    }

    private void addNumber(double value, Records row) {
        if (value != Math.rint(value)) {
            note(Sign.FRACTION, row);
            return;
        }
        note(Sign.WHOLE, row);
        numbers.add(Double.doubleToRawLongBits(value));
        min = Math.min(min, value);
        max = Math.max(max, value);
    }

    private void addText(Records row) {
        int from = row.starts[column];
        int to = row.ends[column];
        if (!Double.isNaN(Timestamps.iso(row.bytes, from, to, true))) {
            note(Sign.DATE, row);
            return;
        }
        if (mayBeMoreThanAWord(row.bytes, from, to)) {
            String text = row.text(column);
            if (Numbers.isMissing(text)) {
                note(text.equalsIgnoreCase("none") ? Sign.NONE : Sign.BLANK_WORD, row);
                return;
            } else if (addedNumber(text, row) || addedDate(text, row)) {
                return;
            } else if (isMeasure(text)) {
                note(Sign.MEASURE, row);
            }
        }
        note(Sign.WORD, row);
        words.add(row.bytes, from, to);
    }

    /** Spares most categories from being decoded. */
    private static boolean mayBeMoreThanAWord(byte[] text, int from, int to) {
        int first = text[from] | 0x20;
        if (first < 'a' || first > 'z') {
            return true;
        }
        for (int at = from; at < to; at++) {
            if (text[at] >= '0' && text[at] <= '9') {
                return to - from >= "May 2024".length();
            }
        }
        return first == 'n';
    }

    private static boolean isMeasure(String text) {
        int space = text.lastIndexOf(' ');
        return space > 0
                && text.length() - space <= 5
                && !Character.isDigit(text.charAt(space + 1))
                && !Double.isNaN(Numbers.parse(text.substring(0, space).replace(',', '.'), Decimal.POINT));
    }

    private boolean addedNumber(String text, Records row) {
        double point = Numbers.parse(text, Decimal.POINT);
        double comma = Numbers.parse(text, Decimal.COMMA);
        if (Double.isNaN(point) && Double.isNaN(comma)) {
            return false;
        }
        addNumber(Double.isNaN(point) ? comma : point, row);
        if (Double.isNaN(point) || Double.isNaN(comma)) {
            note(Double.isNaN(comma) ? Sign.POINT : Sign.COMMA, row);
        } else if (point != comma) {
            note(text.indexOf(',') < 0 ? Sign.POINT_OR_GROUP : Sign.COMMA_OR_GROUP, row);
        }
        return true;
    }

    private boolean addedDate(String text, Records row) {
        double dayFirst = Timestamps.parse(text, DateOrder.DMY, null);
        boolean ordered = Timestamps.needsOrder(text);
        double monthFirst = ordered ? Timestamps.parse(text, DateOrder.MDY, null) : dayFirst;
        boolean shortYear = ordered && Timestamps.hasShortYear(text);
        if (Double.isNaN(dayFirst)
                && Double.isNaN(monthFirst)
                && (!shortYear || Double.isNaN(Timestamps.parse(text, DateOrder.YMD, null)))) {
            return false;
        }
        note(Sign.DATE, row);
        if (shortYear) {
            note(Sign.SHORT_YEAR, row);
        } else if (Double.isNaN(dayFirst) || Double.isNaN(monthFirst)) {
            note(Double.isNaN(monthFirst) ? Sign.DAY_FIRST : Sign.MONTH_FIRST, row);
        } else if (dayFirst != monthFirst) {
            note(Sign.EITHER_FIRST, row);
        }
        return true;
    }

    private void note(Sign sign, Records row) {
        if (counts[sign.ordinal()]++ == 0) {
            firsts.put(sign, new Example(row.place(), row.text(column)));
        }
    }

    /** Takes in the profile of the next chunk, and returns an empty one for the chunk after. */
    Profile absorb(Profile chunk, Place before) {
        for (int i = 0; i < counts.length; i++) {
            counts[i] += chunk.counts[i];
        }
        chunk.firsts.forEach(
                (sign, first) -> firsts.putIfAbsent(sign, new Example(first.place.after(before), first.text)));
        numbers.addAll(chunk.numbers);
        words.addAll(chunk.words);
        min = Math.min(min, chunk.min);
        max = Math.max(max, chunk.max);
        if (samples.isEmpty()) {
            samples.addAll(chunk.samples);
        }
        Profile next = new Profile(column);
        next.sampled = samples.isEmpty() ? 0 : SAMPLED_ROWS;
        return next;
    }
}
