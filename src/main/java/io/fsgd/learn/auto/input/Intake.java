package io.fsgd.learn.auto.input;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.Rows;
import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.loss.MultinomialLoss;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one batch, in their order or shuffled, into the form that a {@link RowBuffer} holds. */
public final class Intake {
    /** Rows are fetched this many at a time, so that the cache misses of a shuffled read overlap. */
    private static final int CHUNK_ROWS = 64;

    private final Rows rows;
    private final Vocabulary vocabulary;
    private final Input[] inputs;
    private final int[] cellOf;
    /** Whether an input's value is its cell as it is. */
    private final boolean[] plain;

    private final int features;
    private final boolean classes;
    private final @Nullable Shuffle shuffle;
    private final int[] numbers;
    private final double[] cells;
    /** For each categorical input, the slot of each of the batch's levels; 0 until it is first met. */
    private final int[][] slots;
    /** For each of the batch's classes, its number plus 1; 0 until it is first met. */
    private final int[] classNumbers;

    private final long[] overflow;
    // The least and the greatest value of each column.
    private final double[] least;
    private final double[] greatest;

    private final double[] row;
    private int read;

    /** With a seed of null, the rows come in their own order. */
    public Intake(Rows rows, int features, boolean classes, Vocabulary vocabulary, @Nullable Long seed) {
        this.rows = rows;
        this.features = features;
        this.classes = classes;
        this.vocabulary = vocabulary;
        inputs = vocabulary.inputs().toArray(Input[]::new);
        cellOf = Arrays.stream(inputs).mapToInt(Input::feature).toArray();
        plain = new boolean[inputs.length];
        for (int a = 0; a < inputs.length; a++) {
            plain[a] = inputs[a].kind() == Input.Kind.NUMERIC;
        }
        shuffle = seed == null ? null : new Shuffle(rows.size(), seed);
        numbers = new int[Math.min(CHUNK_ROWS, rows.size())];
        cells = new double[features + Rows.EXTRA];
        slots = new int[inputs.length][];
        Arrays.setAll(slots, a -> new int[rows.levels(inputs[a].feature()).size()]);
        classNumbers = new int[rows.classes().size()];
        overflow = new long[inputs.length];
        row = new double[inputs.length + RowBuffer.EXTRA];
        least = new double[inputs.length];
        greatest = new double[inputs.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    }

    /** How many rows are still to be read. */
    public int remaining() {
        return rows.size() - read;
    }

    /** Reads the next row, and says whether it has weight. If not, it leaves no trace. */
    public boolean next() {
        if (read % CHUNK_ROWS == 0) {
            int count = Math.min(CHUNK_ROWS, remaining());
            for (int i = 0; i < count; i++) {
                numbers[i] = shuffle == null ? read + i : shuffle.at(read + i);
            }
            rows.prefetch(numbers, count);
        }
        read++;
        rows.read(number(), cells, 0);
        double frequency = rows.frequency(number());
        if (cells[features + Rows.WEIGHT] == 0 || frequency == 0) {
            return false;
        }
        for (int a = 0; a < inputs.length; a++) {
            double cell = cells[cellOf[a]];
            double value = plain[a] ? cell : value(a, cell);
            row[a] = value;
            if (value < least[a] || value > greatest[a]) {
                least[a] = Math.min(least[a], value);
                greatest[a] = Math.max(greatest[a], value);
            }
        }
        row[inputs.length + RowBuffer.TARGET] =
                classes ? classNumber((int) target()) : RowBuffer.clampedTarget(target());
        row[inputs.length + RowBuffer.WEIGHT] = RowBuffer.clampedWeight(cells[features + Rows.WEIGHT]);
        row[inputs.length + RowBuffer.FREQUENCY] = RowBuffer.clampedWeight(frequency);
        row[inputs.length + RowBuffer.OFFSET] = RowBuffer.clampedTarget(cells[features + Rows.OFFSET]);
        return true;
    }

    /** The row last read, in an array that the next overwrites. */
    public double[] row() {
        return row;
    }

    /** Its target as it was given. */
    public double target() {
        return cells[features + Rows.TARGET];
    }

    /** What was once served for it, or NaN. */
    public double served() {
        return cells[features + Rows.SERVED];
    }

    public @Nullable String servedLabel() {
        return rows.servedLabel(number());
    }

    /** How many rows had a level of this input that found no room. */
    public long overflow(int input) {
        return overflow[input];
    }

    public double least(int input) {
        return least[input];
    }

    public double greatest(int input) {
        return greatest[input];
    }

    private int number() {
        return numbers[(read - 1) % CHUNK_ROWS];
    }

    private double value(int a, double cell) {
        if (Double.isNaN(cell)) {
            return inputs[a].hasLevels() ? Input.MISSING : cell;
        }
        if (inputs[a].kind() != Input.Kind.CATEGORICAL) {
            return inputs[a].value(cell);
        }
        int level = (int) cell;
        if (slots[a][level] == 0) {
            slots[a][level] =
                    vocabulary.admit(a, rows.levels(inputs[a].feature()).get(level));
        }
        overflow[a] += slots[a][level] == Input.OTHER ? 1 : 0;
        return slots[a][level];
    }

    private int classNumber(int inBatch) {
        if (classNumbers[inBatch] == 0) {
            String label = rows.classes().get(inBatch);
            classNumbers[inBatch] = 1 + vocabulary.admitClass(label);
            if (vocabulary.outputs() > MultinomialLoss.MAX_CLASSES) {
                throw new InvalidSpecException("The target '" + label + "' would be class number "
                        + vocabulary.outputs()
                        + ", and a model can have " + MultinomialLoss.MAX_CLASSES + ". Nothing was learned. Merge the"
                        + " rare classes into one, or if the target is a quantity, use the squared loss.");
            }
        }
        return classNumbers[inBatch] - 1;
    }
}
