package io.fsgd.table.text;

import io.fsgd.table.Limits;
import io.fsgd.table.TableException;
import java.util.List;

/**
 * Delimited UTF-8 text whose header has been read.
 *
 * @param start the position of the first row of data
 * @param linesBefore how many lines lie before {@code start}
 * @param names one per column, empty for a column that has none
 */
public record Table(
        Spool text,
        long start,
        long end,
        long linesBefore,
        byte delimiter,
        List<String> names,
        Form form,
        Limits limits) {

    /** What the text was made from. */
    public enum Form {
        CSV,
        JSON,
        SHEET;

        /** Whether {@link TypedWriter} wrote the text: cells without quotes are numbers, and rows may be short. */
        public boolean typed() {
            return this != CSV;
        }
    }

    /** In files with other delimiters, 1.234 is as likely to be a thousand and more. */
    public boolean pointIsUsual() {
        return delimiter == ',';
    }

    /** A row of CSV that is short, or spills past the header, may have its values under the wrong names. */
    public boolean fits(Records row) {
        return form.typed() || (row.count >= names.size() && row.filled() <= names.size());
    }

    public Table upTo(long position) {
        return new Table(text, start, position, linesBefore, delimiter, names, form, limits);
    }

    public String describe(Place place) {
        return "Row " + place.row()
                + switch (form) {
                    case CSV -> " (line " + place.line() + ")";
                    case SHEET -> " (row " + place.line() + " of the sheet)";
                    case JSON -> "";
                };
    }

    public TableException refusal(Fault fault, Place place) {
        return fault.at(place.row(), describe(place));
    }
}
