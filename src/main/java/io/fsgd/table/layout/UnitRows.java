package io.fsgd.table.layout;

import io.fsgd.table.text.Table;
import io.fsgd.table.value.Numbers;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises the lines of units or descriptions that stand between a header and its rows. */
final class UnitRows {
    /** Data loggers write the units, and below them how each value was sampled. */
    private static final int MOST = 3;

    /** What is a unit even when it is the only one in its line. */
    private static final Pattern UNIT = Pattern.compile("(?i)[(\\[].*[)\\]]|.*[°º%‰²³µμ$€£].*|\\w+/[\\w^]+|deg.*"
            + "|[kmg]?(w|wh|v|a|hz|pa|g|m|l|j|n|b|s)|[cfhkt]|cm|hpa|m?bar|psi|pp[mb]|rpm|min|sec|mph|kph|kts?|ft|in|lbs?"
            + "|usd|eur|gbp|chf|utc|percent|count|units?|days?|years?|hours?|(yy|dd|hh|mm)[-ymdhs/.: ]+");

    private UnitRows() {}

    /** How many of the first lines are such. */
    static int count(Table table, List<Line> head) {
        int candidates = 0;
        while (candidates < Math.min(MOST, head.size() - 1) && hasNoValues(head.get(candidates))) {
            candidates++;
        }
        if (candidates == 0) {
            return 0;
        }
        List<Line> rows = head.subList(candidates, head.size());
        boolean[] valued = Line.valued(rows, table.names().size());
        int count = 0;
        while (count < candidates && isUnits(head.get(count), rows, valued)) {
            count++;
        }
        return count;
    }

    /** A quantity that has no dimension has the unit 1. */
    private static boolean hasNoValues(Line line) {
        int ones = 0;
        for (int cell = 0; cell < line.count; cell++) {
            if (line.kind(cell) == Line.Kind.VALUE && !(line.text(cell).equals("1") && ++ones < line.count - 1)) {
                return false;
            }
        }
        return true;
    }

    /** It has words where the rows have numbers, and none of the rows' own words. */
    private static boolean isUnits(Line line, List<Line> rows, boolean[] valued) {
        int words = 0;
        int units = 0;
        int ones = 0;
        int filled = 0;
        for (int column = 0; column < valued.length; column++) {
            String text = line.text(column);
            Line.Kind kind = line.kind(column);
            if (kind == Line.Kind.WORD && (Numbers.isBoolean(text) || line.repeats(column, rows))) {
                return false;
            } else if (kind == Line.Kind.WORD && valued[column]) {
                words++;
                units += text.length() <= 40 && UNIT.matcher(text).matches() ? 1 : 0;
            }
            ones += kind == Line.Kind.VALUE ? 1 : 0;
            filled += kind == Line.Kind.BLANK ? 0 : 1;
        }
        return ones > 0 ? units > ones : words > 1 || units > 0 || (words == 1 && filled == 1 && valued.length > 2);
    }
}
