package io.fsgd.table.value;

import io.fsgd.table.text.Cells;
import io.fsgd.table.text.Shape;
import io.fsgd.table.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The declared missing values of one column. A text matches in any case. One that is a number also matches every other
 * spelling of that number, so that -999 covers -999.0 and -999,00.
 */
public final class MissingMarks {
    public static final MissingMarks NONE = new MissingMarks(List.of());

    private final Set<String> texts = new HashSet<>();
    private final double[] numbers;

    private MissingMarks(List<String> declared) {
        declared.forEach(text -> texts.add(Text.fold(text)));
        numbers = declared.stream()
                .mapToDouble(text -> Numbers.parseEither(Text.clean(text)))
                .filter(number -> !Double.isNaN(number))
                .sorted()
                .toArray();
    }

    public static MissingMarks of(List<String> declared) {
        return declared.isEmpty() ? NONE : new MissingMarks(declared);
    }

    public boolean isEmpty() {
        return texts.isEmpty();
    }

    public boolean has(double number) {
        for (double mark : numbers) {
            if (mark == number) {
                return true;
            }
        }
        return false;
    }

    /** Whether a cleaned cell is one of the texts. Its value as a number is for {@link #has(double)}. */
    public boolean has(String text) {
        return !texts.isEmpty() && texts.contains(Text.fold(text));
    }

    /** Whether a cell that the tokenizer has read is a mark, by its text or by the plain number that it holds. */
    public boolean has(Cells row, int column) {
        int shape = row.shape(column);
        if (texts.isEmpty() || shape == Shape.EMPTY || shape == Shape.NESTED) {
            return false;
        }
        return shape == Shape.TEXT ? has(row.text(column)) : has(row.values[column]);
    }
}
