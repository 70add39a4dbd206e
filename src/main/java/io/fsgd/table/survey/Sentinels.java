package io.fsgd.table.survey;

import io.fsgd.learn.Rows;
import io.fsgd.table.text.Chunks;
import io.fsgd.table.text.Place;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Table;
import io.fsgd.table.text.Text;
import io.fsgd.table.value.Field;
import io.fsgd.table.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds numbers such as -999 that stand for "no value". They are only named, and never dropped, because a true value
 * can look the same. A sentinel mostly lies at one end of its column, apart from the rest, and repeats or is spelled like one.
 */
public final class Sentinels {
    private static final int SAMPLED_ROWS = 8192;
    private static final int SAMPLED_CELLS = 1 << 18;
    private static final int FREQUENT = 3;
    private static final int MOST_IN_A_COLUMN = 3;

    /** Steps of this share of the rows fall in line with no period in them. */
    private static final double GOLDEN = 0.6180339887498949;

    /** Hardly ever a measurement: runs of nines, and the limits of machine types. */
    private static final Pattern UNMISTAKABLE = Pattern.compile(
            "-9{3,}(?:\\.9+|\\.25)?|-99\\.9+|9{4,}(?:\\.9+)?|999\\.9|-?3276[78]|65535|-?214748364[78]|4294967295");

    private static final Pattern REPEATED_DIGITS =
            Pattern.compile("-?(?:9+[789]|([1678])\\1{2,})|-9+\\.9+|99\\.9|999\\.9+|-?(?:88|77)|255");
    private static final Pattern ROUND = Pattern.compile("-[1-9]0{2,}|-[1-9]");

    /** These are named even within the range of the true values, if they heap up there. */
    private static final double[] WITHIN = {-999, -9999, -99_999, 9999, 99_999};

    private Sentinels() {}

    /** Warns of those in the numeric features and the target of a batch, judging by a sample of its rows. */
    public static List<String> warnings(Rows rows, List<Field> fields) {
        int features = 0;
        while (features < fields.size() && fields.get(features).role.isFeature()) {
            features++;
        }
        int width = features + Rows.EXTRA;
        int sampled = Math.min(rows.size(), Math.min(SAMPLED_ROWS, SAMPLED_CELLS / width));
        double[] cells = new double[sampled * width];
        for (int i = 0; i < sampled; i++) {
            rows.read(sampled == rows.size() ? i : (int) (i * GOLDEN % 1 * rows.size()), cells, i * width);
        }
        List<String> warnings = new ArrayList<>();
        double[] column = new double[sampled];
        for (int j = 0; j < Math.min(fields.size(), features + 1); j++) {
            Field field = fields.get(j);
            if (field.role == Field.Role.NUMBER || field.role == Field.Role.TARGET) {
                int count = 0;
                for (int at = j; at < cells.length; at += width) {
                    column[count] = cells[at];
                    count += Double.isNaN(cells[at]) ? 0 : 1;
                }
                search(field.name, column, count, sampled, warnings);
            }
        }
        return Text.few(warnings);
    }

    /** Warns of those in some columns of a table that has so many rows. */
    public static List<String> warnings(Table table, List<Integer> columns, long rows) {
        int most = (int) Math.min(rows, Math.min(SAMPLED_ROWS, SAMPLED_CELLS / Math.max(1, columns.size())));
        List<double[]> sample = new ArrayList<>();
        Chunks.pass(table, () -> new Chunks.Worker() {
            private final List<double[]> kept = new ArrayList<>();

            @Override
            public boolean parse(Records records) {
                while (records.next()) {
                    if ((double) records.place().row() * GOLDEN % 1 * (double) rows < most && table.fits(records)) {
                        kept.add(columns.stream()
                                .mapToDouble(column -> number(records, column))
                                .toArray());
                    }
                }
                return true;
            }

            @Override
            public void merge(Place before) {
                kept.stream().limit(Math.max(0, 2L * most - sample.size())).forEach(sample::add);
                kept.clear();
            }
        });
        List<String> warnings = new ArrayList<>();
        for (int j = 0; j < columns.size(); j++) {
            int at = j;
            double[] values = sample.stream()
                    .mapToDouble(row -> row[at])
                    .filter(Double::isFinite)
                    .toArray();
            search(table.names().get(columns.get(j)), values, values.length, sample.size(), warnings);
        }
        return Text.few(warnings);
    }

    private static double number(Records records, int column) {
        int shape = records.shape(column);
        boolean plain = (shape & (Shape.TEXT | Shape.EMPTY | Shape.NESTED)) == 0;
        return plain ? records.values[column] : Numbers.parseEither(records.text(column));
    }

    private static void search(String column, double[] values, int count, int rows, List<String> warnings) {
        if (count == 0) {
            return;
        }
        double least = values[0];
        double most = values[0];
        for (int i = 1; i < count; i++) {
            least = values[i] < least ? values[i] : least;
            most = values[i] > most ? values[i] : most;
        }
        int before = warnings.size();
        if (hasSuspectEnd(values, count, least, most)) {
            searchTheEnds(column, values, count, rows, warnings);
        }
        for (int i = 0; i < WITHIN.length && warnings.size() == before; i++) {
            double value = WITHIN[i];
            int times = least < value && value < most ? occurrences(values, count, value) : 0;
            if (times > FREQUENT && 100L * times >= count && times > 5 * occurrences(values, count, value - 1)) {
                warnings.add(warning(column, value, share(times, rows)));
            }
        }
    }

    private static int occurrences(double[] values, int count, double value) {
        int times = 0;
        for (int i = 0; i < count; i++) {
            times += values[i] == value ? 1 : 0;
        }
        return times;
    }

    private static String share(int times, int rows) {
        long percent = Math.round(100.0 * times / rows);
        return rows == 1 ? "" : " in " + (percent == 0 ? "under 1" : "about " + percent) + "% of the rows";
    }

    private static void searchTheEnds(String column, double[] values, int count, int rows, List<String> warnings) {
        double[] sorted = Arrays.copyOf(values, count);
        Arrays.sort(sorted);
        int from = 0;
        int to = count;
        for (int found = 0; found < MOST_IN_A_COLUMN && from < to; found++) {
            int low = runEnd(sorted, from, 1);
            int high = runEnd(sorted, to - 1, -1) + 1;
            boolean first = isSentinel(sorted[from], low - from, sorted, low, to);
            if (!first && !isSentinel(sorted[to - 1], to - high, sorted, from, high)) {
                return;
            }
            warnings.add(warning(
                    column, first ? sorted[from] : sorted[to - 1], share(first ? low - from : to - high, rows)));
            from = first ? low : from;
            to = first ? to : high;
        }
    }

    /** Spares most columns from being sorted. */
    private static boolean hasSuspectEnd(double[] values, int count, double least, double most) {
        return (least != 0 && least == Math.rint(100 * least) / 100 && occurrences(values, count, least) >= FREQUENT)
                || (Math.abs(most) > 9 && occurrences(values, count, most) >= FREQUENT)
                || isUnmistakable(least)
                || isUnmistakable(most);
    }

    private static int runEnd(double[] sorted, int start, int step) {
        int at = start;
        while (at >= 0 && at < sorted.length && sorted[at] == sorted[start]) {
            at += step;
        }
        return at;
    }

    /** Judges a value that occurs so often against the others, which lie between two positions. */
    private static boolean isSentinel(double value, int count, double[] sorted, int start, int end) {
        int from = start;
        int to = end;
        // One sentinel must not hide another.
        while (from < to && (isUnmistakable(sorted[from]) || sorted[from] == -99)) {
            from = runEnd(sorted, from, 1);
        }
        while (from < to && isUnmistakable(sorted[to - 1])) {
            to = runEnd(sorted, to - 1, -1) + 1;
        }
        if (from >= to) {
            return isUnmistakable(value);
        }
        int distinct = 0;
        for (int at = from; at < to; at = runEnd(sorted, at, 1)) {
            distinct++;
        }
        double range = sorted[to - 1] - sorted[from];
        double gap = Math.max(sorted[from] - value, value - sorted[to - 1]);
        boolean onlyNegative = value < 0 && sorted[from] >= 0;
        // Values that fill their range evenly would hardly leave such a gap, or repeat so often.
        boolean apart = gap > range / 4 && gap * distinct > 4 * range;
        boolean heaped = distinct >= 10 && (double) count * distinct > 5.0 * (to - from);
        if (isUnmistakable(value)) {
            return onlyNegative || (count < FREQUENT ? gap > range : apart || (heaped && gap * distinct > 4 * range));
        } else if (count < FREQUENT || value == 0) {
            return false;
        }
        String text = Numbers.show(value);
        if (REPEATED_DIGITS.matcher(text).matches()) {
            return onlyNegative || (apart && (gap > range || heaped || Math.abs(value) > 900));
        } else if (ROUND.matcher(text).matches() && distinct >= 5) {
            return value > -10
                    ? onlyNegative && (heaped || gap > range)
                    : apart || (onlyNegative && (heaped || gap * distinct > 4 * range));
        }
        return distinct >= 10 && value == Math.rint(value) && gap > 3 * range;
    }

    /** Whether a value is worth a warning even when it stands alone. */
    public static boolean isUnmistakable(double value) {
        double size = Math.abs(value);
        if (!(size >= 99.9)) {
            return false;
        }
        long whole = (long) size;
        boolean possible = whole % 100 == 99 || whole % 16_384 == 0 || whole % 16_384 == 16_383;
        return size >= 1e20
                ? size >= 1e30 || size == 1e20
                : possible && UNMISTAKABLE.matcher(Numbers.show(value)).matches();
    }

    public static String warning(String column, double value, String share) {
        String text = Numbers.show(value);
        return "Column " + Text.quote(column) + " holds " + text + share
                + ", which was read as a number. If it means that there is" + " no value, put \"missingValues\": [\""
                + text + "\"] in the definition of the model or of the feature.";
    }
}
