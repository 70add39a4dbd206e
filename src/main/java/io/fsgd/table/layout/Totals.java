package io.fsgd.table.layout;

import io.fsgd.table.ReadOptions.Decimal;
import io.fsgd.table.text.Chunks;
import io.fsgd.table.text.Place;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Table;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes a row of totals off either end of a table, where it would be learned as one enormous observation. A total is
 * recognised by its sums; its label only decides how much proof is asked for. The columns are added up only if a row
 * stands out from its neighbours.
 */
final class Totals {
    private static final int NEIGHBOURS = 8;
    private static final int MOST_SUMMARIES = 5;

    /** Published totals are often sums of unrounded values. */
    private static final double TOLERANCE = 1e-3;

    /** A whole number below this must be the exact sum, since it could come near by chance. */
    private static final double LARGE = 200;

    private static final Pattern TOTAL =
            Pattern.compile("(?iu)(?:grand |overall )?(?:totals?|totale|totaal|totalt|totaux|sum|summe"
                    + "|suma|soma|somme|summa|gesamt|gesamtergebnis|gesamtsumme|insgesamt|zusammen|razem|ogółem|celkem|összesen"
                    + "|yhteensä|toplam|итого|всего|合計|合计|总计|總計|総計|합계)(?: g[eé]n[eé]ral[e]?| geral)? ?:?");
    private static final Pattern MEAN = Pattern.compile(
            "(?iu)(?:average|avg\\.?|mean|mittelwert|durchschnitt|moyenne|promedio|m[eé]dia|gemiddelde|平均) ?:?");
    private static final Pattern OTHER_SUMMARY =
            Pattern.compile("(?i)(?:median|min|max|minimum|maximum|count|std|sd|stdev)\\.? ?:?");

    private static final String SUBTOTALS =
            " If the table has subtotals, remove them, since they are read as data too.";

    private final Table table;
    private final int width;

    /** By notation and column. The notation is not settled yet, but a wrong reading only fails to add up. */
    private final double[][] sums;

    private final long[] nonZero;
    private long rows;

    private Totals(Table table) {
        this.table = table;
        this.width = table.names().size();
        this.sums = new double[Decimal.values().length][width];
        this.nonZero = new long[width];
    }

    static Table strip(Table table, List<Line> head, List<Line> tail, List<String> warnings) {
        if (head.size() < 3 || tail.size() < 3) {
            return table;
        }
        int width = table.names().size();
        int cut = tail.size();
        while (cut > Math.max(2, tail.size() - MOST_SUMMARIES) && isSummary(tail.get(cut - 1))) {
            cut--;
        }
        cut = Math.min(cut, tail.size() - 1);
        List<Line> above = tail.subList(Math.max(0, cut - NEIGHBOURS), cut);
        List<Line> below = head.subList(1, Math.min(head.size(), 1 + NEIGHBOURS));
        List<Line> top = standsOut(head.get(0), below, width) ? head.subList(0, 1) : List.of();
        List<Line> bottom = standsOut(tail.get(cut), above, width) ? tail.subList(cut, tail.size()) : List.of();
        return top.isEmpty() && bottom.isEmpty() ? table : new Totals(table).strip(top, below, bottom, above, warnings);
    }

    private Table strip(List<Line> top, List<Line> below, List<Line> bottom, List<Line> above, List<String> warnings) {
        rows = Chunks.pass(table, Adder::new).rows();
        List<Line> both = Stream.concat(top.stream(), bottom.stream()).toList();
        boolean twice = summarise(top, below, both) && summarise(bottom, above, both);
        Table rest = table;
        if (twice || summarise(bottom, above, bottom)) {
            warnings.add(
                    bottom.size() == 1
                            ? "The last row holds the " + (hasLabel(MEAN, bottom.get(0)) ? "means" : "totals")
                                    + " of the rows above it and was left out."
                            : "The last " + bottom.size()
                                    + " rows hold totals and other summaries, and were left out.");
            rest = rest.upTo(bottom.get(0).start);
        } else if (bottom.stream().anyMatch(line -> hasNewTotalLabel(line, above))) {
            warnings.add(
                    "The last row is labelled as a total, but is not the sum of the rows above; it was read as data."
                            + SUBTOTALS);
        }
        if (twice || summarise(top, below, top)) {
            warnings.add("The first row holds the totals of the rows below it and was left out.");
            rest = rest.from(top.get(0).end, top.get(0).lastLine);
        } else if (top.stream().anyMatch(line -> hasNewTotalLabel(line, below))) {
            warnings.add(
                    "The first row is labelled as a total, but is not the sum of the rows below; it was read as data."
                            + SUBTOTALS);
        }
        return rest;
    }

    private static boolean isSummary(Line line) {
        return hasLabel(TOTAL, line) || hasLabel(MEAN, line) || hasLabel(OTHER_SUMMARY, line);
    }

    private static boolean hasLabel(Pattern label, Line line) {
        return label.matcher(line.text(firstText(line))).matches();
    }

    private static boolean hasNewTotalLabel(Line line, List<Line> neighbours) {
        return hasLabel(TOTAL, line) && !line.repeats(firstText(line), neighbours);
    }

    private static int firstText(Line line) {
        int cell = 0;
        while (cell < line.count && line.shape(cell) != Shape.TEXT) {
            cell++;
        }
        return cell;
    }

    /** Whether a line is labelled as a summary, or has numbers too large to be like those of its neighbours. */
    private static boolean standsOut(Line line, List<Line> neighbours, int width) {
        if (firstText(line) < line.count && isSummary(line)) {
            return true;
        }
        int numbers = 0;
        int large = 0;
        for (int column = 0; column < width; column++) {
            if (Line.number(line, column, Decimal.POINT) != 0 || Line.number(line, column, Decimal.COMMA) != 0) {
                numbers++;
                large += isLarge(line, column, neighbours, Decimal.POINT)
                                || (isMarked(line, column) && isLarge(line, column, neighbours, Decimal.COMMA))
                        ? 1
                        : 0;
            }
        }
        return large > 0 && (2 * large > numbers || hasOwnLabel(line, neighbours, width));
    }

    private static boolean isMarked(Line line, int column) {
        return (line.shape(column) & (Shape.CERTAIN | Shape.POINT)) == 0;
    }

    /** A total of positive numbers is at least the sum of any few; one of mixed signs tends to dwarf each. */
    private static boolean isLarge(Line line, int column, List<Line> neighbours, Decimal decimal) {
        double size = Math.abs(Line.number(line, column, decimal));
        double sum = 0;
        double most = 0;
        for (Line other : neighbours) {
            double value = Math.abs(Line.number(other, column, decimal));
            if (value >= size) {
                return false;
            }
            sum += value;
            most = Math.max(most, value);
        }
        return size >= (1 - TOLERANCE) * Math.min(sum, 3 * most);
    }

    /** Whether it has a blank or a word in a column where none of its neighbours has the same. */
    private static boolean hasOwnLabel(Line line, List<Line> neighbours, int width) {
        for (int column = 0; column < width; column++) {
            if (line.kind(column) != Line.Kind.VALUE && !line.repeats(column, neighbours)) {
                return true;
            }
        }
        return false;
    }

    /** Whether one of the lines holds the sums or the means of all the rows but those set apart. */
    private boolean summarise(List<Line> lines, List<Line> neighbours, List<Line> apart) {
        return rows - apart.size() >= 2
                && lines.stream()
                        .anyMatch(line -> Arrays.stream(Decimal.values())
                                .anyMatch(decimal -> summarises(line, neighbours, apart, decimal)));
    }

    @SuppressWarnings("EnumOrdinal")
    private boolean summarises(Line line, List<Line> neighbours, List<Line> apart, Decimal decimal) {
        boolean mean = hasLabel(MEAN, line) && !line.repeats(firstText(line), neighbours) && rows > NEIGHBOURS;
        boolean labelled = mean || hasLabel(TOTAL, line);
        if (labelled
                && table.form().typed()
                && IntStream.range(0, width)
                        .anyMatch(column -> line.text(column).startsWith("="))) {
            // Its formulas were saved without their results.
            return true;
        }
        int numbers = 0;
        int near = 0;
        long exactTerms = 0;
        for (int column = 0; column < width; column++) {
            double value = Line.number(line, column, decimal);
            double sum = sums[decimal.ordinal()][column];
            long terms = nonZero[column];
            for (Line other : apart) {
                sum -= Line.number(other, column, decimal);
                terms -= Line.number(other, column, decimal) == 0 ? 0 : 1;
            }
            double miss = Math.abs((mean ? sum / (double) (rows - apart.size()) : sum) - value);
            numbers += value == 0 ? 0 : 1;
            boolean matches = value != 0 && miss <= (mean ? 5 : 1) * TOLERANCE * Math.abs(value);
            if (matches && labelled) {
                return true;
            } else if (matches && terms >= 3 && isLarge(line, column, neighbours, decimal)) {
                near++;
                boolean exact = miss <= 1e-9 * Math.abs(value) || value != Math.rint(value) || Math.abs(value) >= LARGE;
                exactTerms = Math.max(exactTerms, exact ? terms : 0);
            }
        }
        // With no word for it, one small sum could be a coincidence.
        if (hasOwnLabel(line, neighbours, width)) {
            boolean blank = IntStream.range(0, width)
                    .anyMatch(column -> line.text(column).isEmpty() && !line.repeats(column, neighbours));
            return near >= 2 || exactTerms >= (blank ? NEIGHBOURS / 2 : NEIGHBOURS);
        }
        return 2 * near > numbers && near >= 2 && exactTerms >= NEIGHBOURS;
    }

    private final class Adder implements Chunks.Worker {
        private final double[] points = new double[width];
        private final double[] commas = new double[width];
        private final long[] terms = new long[width];

        @Override
        public boolean parse(Records records) {
            while (records.next()) {
                for (int column = 0; column < Math.min(width, records.count); column++) {
                    double point = Line.number(records, column, Decimal.POINT);
                    double comma = Line.number(records, column, Decimal.COMMA);
                    points[column] += point;
                    commas[column] += comma;
                    terms[column] += point != 0 || comma != 0 ? 1 : 0;
                }
            }
            return true;
        }

        @Override
        public void merge(Place before) {
            for (int column = 0; column < width; column++) {
                sums[0][column] += points[column];
                sums[1][column] += commas[column];
                nonZero[column] += terms[column];
            }
            Arrays.fill(points, 0);
            Arrays.fill(commas, 0);
            Arrays.fill(terms, 0);
        }
    }
}
