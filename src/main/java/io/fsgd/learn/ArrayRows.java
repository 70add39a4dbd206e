package io.fsgd.learn;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows held in one array, row after row. */
public final class ArrayRows implements Rows {
    private final double[] cells;
    private final List<List<String>> levels;
    private final int width;
    private final double @Nullable [] frequencies;
    private final List<String> classes;

    /**
     * Wraps the cells without copying them.
     *
     * @param levels one list per feature
     */
    public ArrayRows(double[] cells, List<List<String>> levels) {
        this(cells, levels, null, List.of());
    }

    /**
     * Wraps the cells and the frequencies without copying them.
     *
     * @param frequencies one per row, or null if each row is one case
     * @param classes the labels that the targets point to, if there are several classes
     */
    public ArrayRows(double[] cells, List<List<String>> levels, double @Nullable [] frequencies, List<String> classes) {
        this.frequencies = frequencies;
        this.classes = classes;
        this.cells = cells;
        this.levels = levels;
        this.width = levels.size() + EXTRA;
    }

    @Override
    public int size() {
        return cells.length / width;
    }

    @Override
    public void read(int row, double[] into, int at) {
        System.arraycopy(cells, row * width, into, at, width);
    }

    @Override
    public List<String> levels(int feature) {
        return levels.get(feature);
    }

    @Override
    public double frequency(int row) {
        return frequencies == null ? 1 : frequencies[row];
    }

    @Override
    public List<String> classes() {
        return classes;
    }
}
