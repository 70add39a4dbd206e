package io.fsgd.table.format;

import io.fsgd.table.TableException;
import io.fsgd.table.text.Chunks;
import io.fsgd.table.text.Fault;
import io.fsgd.table.text.Place;
import io.fsgd.table.text.Records;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the columns of a sheet that hold formulas whose results the workbook has not saved. */
final class UnsavedFormulas {
    private UnsavedFormulas() {}

    /** By column, the refusal that using it brings. {@link Workbook} writes such a cell as its formula. */
    static SortedMap<Integer, TableException> find(Table table) {
        SortedMap<Integer, TableException> found = new TreeMap<>();
        Chunks.pass(table, () -> new Chunks.Worker() {
            private final Map<Integer, Map.Entry<Place, String>> firsts = new HashMap<>();

            @Override
            public boolean parse(Records records) {
                while (records.next()) {
                    for (int column = 0;
                            column < Math.min(records.count, table.names().size());
                            column++) {
                        if (records.shape(column) == Shape.TEXT
                                && records.bytes[records.starts[column]] == '='
                                && !firsts.containsKey(column)) {
                            firsts.put(column, Map.entry(records.place(), records.text(column)));
                        }
                    }
                }
                return true;
            }

            @Override
            public void merge(Place before) {
                firsts.forEach((column, first) -> found.computeIfAbsent(
                        column,
                        key -> table.refusal(
                                Fault.ofCell(
                                        table.names().get(column),
                                        first.getValue(),
                                        "the formula's result, which the program that wrote the workbook did not calculate. Open the workbook in Excel or LibreOffice, recalculate it and save it",
                                        null),
                                first.getKey().after(before))));
                firsts.clear();
            }
        });
        return found;
    }
}
