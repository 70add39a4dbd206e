package io.fsgd.learn;

import java.util.List;

/** Rows held in one array, row after row. */
public final class ArrayRows implements Rows {
    private final double[] cells;
    private final List<List<String>> levels;
    private final int width;

    /**
     * Wraps the cells without copying them.
     *
     * @param levels one list per feature
     */
    public ArrayRows(double[] cells, List<List<String>> levels) {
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
}
