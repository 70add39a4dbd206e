package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.fsgd.table.text.Bytes;
import io.fsgd.table.text.Chunks;
import io.fsgd.table.text.Place;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Table;
import io.fsgd.table.value.Numbers;
import java.util.List;
import java.util.regex.Pattern;

/** Takes a row of totals off the end of a table, where it would be learned as one enormous observation. */
final class Footer {
    private static final int TAIL_BYTES = 64 << 10;
    private static final Pattern LABEL = Pattern.compile(
            "(?i)[\\s\",;|]*+(grand totals?|totals?|totale|totaal|sum|summe|gesamt|gesamtergebnis):?[\" ]*+[\\t,;|]");

    private final double[] sums;
    private final double[] last;

    private Footer(int width) {
        sums = new double[width];
        last = new double[width];
    }

    /** The last row goes if it is labelled as a total and one of its numbers is the sum of the column above. */
    static Table strip(Table table, List<String> warnings) {
        long from = Math.max(table.start(), table.end() - TAIL_BYTES);
        byte[] tail = table.text().bytes(from, TAIL_BYTES);
        int end = tail.length;
        while (end > 0 && ((tail[end - 1] & 0xFF) <= ' ' || tail[end - 1] == table.delimiter())) {
            end--;
        }
        int start = end;
        while (start > 0 && !Bytes.isLineEnd(tail[start - 1])) {
            start--;
        }
        if (start == 0
                || !LABEL.matcher(new String(tail, start, end - start, ISO_8859_1))
                        .lookingAt()) {
            return table;
        }
        Footer footer = new Footer(table.names().size());
        if (Chunks.pass(table, () -> footer.new Adder()).rows() > 2 && footer.addsUp()) {
            warnings.add("The last row holds the totals of the rows above it and was left out.");
            return table.upTo(from + start);
        }
        warnings.add("The last row is labelled as a total, but is not the sum of the rows above; it was read as data.");
        return table;
    }

    private boolean addsUp() {
        for (int column = 0; column < sums.length; column++) {
            if (last[column] != 0 && Math.abs(sums[column] - 2 * last[column]) <= 1e-3 * Math.abs(last[column])) {
                return true;
            }
        }
        return false;
    }

    private final class Adder implements Chunks.Worker {
        private final double[] partial = new double[sums.length];
        private final double[] latest = new double[sums.length];
        private boolean any;

        @Override
        public boolean parse(Records records) {
            any = false;
            while (records.next()) {
                any = true;
                for (int column = 0; column < partial.length; column++) {
                    latest[column] = value(records, column);
                    partial[column] += latest[column];
                }
            }
            return true;
        }

        /** The notation is not settled yet, but a wrong reading only fails to add up. */
        private static double value(Records records, int column) {
            int shape = records.shape(column);
            if (shape != Shape.TEXT) {
                return shape == Shape.EMPTY || shape == Shape.NESTED ? 0 : records.values[column];
            }
            double value = Numbers.parseEither(records.text(column));
            return Double.isNaN(value) ? 0 : value;
        }

        @Override
        public void merge(Place before) {
            for (int column = 0; any && column < partial.length; column++) {
                sums[column] += partial[column];
                last[column] = latest[column];
                partial[column] = 0;
            }
        }
    }
}
