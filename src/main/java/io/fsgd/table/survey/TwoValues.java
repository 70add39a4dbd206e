package io.fsgd.table.survey;

import io.fsgd.table.text.Records;
import io.fsgd.table.text.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The first two different values that each thread meets in a column. A yes-or-no column's rarer value may come long
 * after its samples, and whoever defines a model of it has to name that value.
 */
final class TwoValues {
    /** From a number or a word to its text. */
    private final Map<Object, String> texts = new HashMap<>();

    private double lastNumber = Double.NaN;
    private byte[] lastWord = {};

    void addNumber(double value, Records row, int column) {
        if (texts.size() < 2 && value != lastNumber) {
            lastNumber = value;
            texts.putIfAbsent(value, Text.brief(row.text(column)));
        }
    }

    void addWord(Records row, int column) {
        int from = row.starts[column];
        int to = row.ends[column];
        if (texts.size() < 2 && !Arrays.equals(lastWord, 0, lastWord.length, row.bytes, from, to)) {
            lastWord = Arrays.copyOfRange(row.bytes, from, to);
            texts.putIfAbsent(row.text(column), Text.brief(row.text(column)));
        }
    }

    void addAll(TwoValues other) {
        other.texts.forEach(texts::putIfAbsent);
    }

    /** In the order of their characters. They are all the values if the column has no more than two. */
    List<String> texts() {
        return texts.values().stream().sorted().toList();
    }
}
