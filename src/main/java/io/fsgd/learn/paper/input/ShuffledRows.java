package io.fsgd.learn.paper.input;

import io.fsgd.learn.Rows;
import io.fsgd.learn.kernel.Shuffle;
import java.util.List;

/** A batch in a seeded random order, which takes no memory. It is for rows that are one case each, of no class. */
public final class ShuffledRows implements Rows {
    private final Rows rows;
    private final Shuffle shuffle;

    public ShuffledRows(Rows rows, long seed) {
        this.rows = rows;
        this.shuffle = new Shuffle(rows.size(), seed);
    }

    @Override
    public int size() {
        return rows.size();
    }

    @Override
    public void read(int row, double[] into, int at) {
        rows.read(shuffle.at(row), into, at);
    }

    @Override
    public List<String> levels(int feature) {
        return rows.levels(feature);
    }
}
