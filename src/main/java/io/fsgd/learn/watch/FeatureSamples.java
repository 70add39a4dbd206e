package io.fsgd.learn.watch;

import io.fsgd.learn.Feature;
import io.fsgd.learn.Forgetting;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Rows;
import io.fsgd.learn.State;
import io.fsgd.learn.kernel.Shuffle;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Two samples of the features' values: a ring of the latest rows, and a reservoir of all the rows before those.
 *
 * <p>One row is drawn from each group of four. It enters the ring, and when it leaves the ring it may replace a row of
 * the reservoir (Vitter's algorithm R). Every choice is a hash of a row count, so the samples do not depend on how the
 * stream is split into batches, and a large batch is read only at the few rows that will be kept.
 */
final class FeatureSamples {
    static final int GROUP_ROWS = 4;

    /** The rows that each of the two samples holds. */
    static final int SIZE = 256;

    /** Stands for a value from before its feature was added to the model. */
    private static final double ABSENT = -Double.MAX_VALUE;

    /** The rows that a model is taken to remember if it chooses its own rate of forgetting. */
    private static final double ASSUMED_MEMORY_ROWS = 20_000;

    private final ModelSpec spec;
    private final int width;

    /** The reservoir takes a row as if at most this many had been drawn, so it forgets when the model does. */
    private final long memory;

    // Both hold row after row, and grow until they are full.
    private double[] ring = new double[0];
    private double[] reservoir = new double[0];

    private long rows;
    private long drawn;

    /** Until this many rows have been drawn, the reservoir may lack values of a feature that was added. */
    private long fillsUntil;

    // A frozen copy or a state shares the arrays, which must then be copied before they are changed.
    private boolean ringShared;
    private boolean reservoirShared;

    FeatureSamples(ModelSpec spec) {
        this.spec = spec;
        width = spec.features().size();
        Forgetting forgetting = spec.forgetting();
        if (forgetting == null) {
            memory = Long.MAX_VALUE;
        } else {
            Double halfLife = forgetting.halfLife();
            memory = Math.max(SIZE, (long) ((halfLife == null ? ASSUMED_MEMORY_ROWS : 1.5 * halfLife) / GROUP_ROWS));
        }
    }

    FeatureSamples(ModelSpec spec, State state) {
        this(spec);
        rows = state.count("rows");
        drawn = drawsAmong(rows);
        fillsUntil = state.count("fillsUntil");
        ring = read(state, "recent", drawn);
        reservoir = read(state, "earlier", drawn - SIZE);
    }

    /** Samples a batch in the given order. */
    void add(Rows batch) {
        add(batch, turn -> turn);
    }

    /**
     * Samples a batch that the learner has shuffled. One that is most of the stream is a table and has no latest rows,
     * so it is shuffled here too. A smaller one keeps its order, from which the serial correlation is estimated.
     */
    void addShuffled(Rows batch) {
        add(batch, batch.size() > rows ? new Shuffle(batch.size(), rows)::at : turn -> turn);
    }

    private void add(Rows batch, IntUnaryOperator order) {
        long first = rows;
        rows += batch.size();
        double[] cells = new double[width + Rows.EXTRA];
        if (rowOf(drawn) < rows) {
            makeRoom(drawsAmong(rows));
        }
        for (long row = rowOf(drawn); row < rows; row = rowOf(++drawn)) {
            int slot = (int) (drawn % SIZE) * width;
            if (drawn >= SIZE) {
                retire(drawn - SIZE, slot);
            }
            boolean staysInRing = rows - row <= (SIZE + 1) * GROUP_ROWS;
            if (staysInRing || drawn < fillsUntil || placeInReservoir(drawn) < SIZE) {
                batch.read(order.applyAsInt((int) (row - first)), cells, 0);
                for (int j = 0; j < width; j++) {
                    ring[slot + j] = value(batch, j, cells[j]);
                }
            }
        }
    }

    /** These samples for other features, of which those that are new have no values yet. */
    FeatureSamples withFeatures(ModelSpec changed) {
        int[] sources = spec.sourcesOf(changed);
        FeatureSamples moved = new FeatureSamples(changed);
        moved.rows = rows;
        moved.drawn = drawn;
        moved.fillsUntil = drawn + 2 * SIZE;
        moved.ring = rearranged(ring, sources);
        moved.reservoir = rearranged(reservoir, sources);
        return moved;
    }

    /** A copy that later rows do not change. */
    FeatureSamples frozen() {
        FeatureSamples copy = new FeatureSamples(spec);
        copy.rows = rows;
        copy.drawn = drawn;
        copy.ring = ring;
        copy.reservoir = reservoir;
        share();
        return copy;
    }

    List<Feature> features() {
        return spec.features();
    }

    /** How many rows have been drawn in all. */
    long drawn() {
        return drawn;
    }

    /**
     * A feature's values in the reservoir and then in the ring, the latest last. A level is a hash of its name, a
     * timestamp is 0, and a missing value is NaN.
     */
    double[] values(int feature) {
        double[] values = new double[(reservoir.length + ring.length) / width];
        int at = 0;
        for (int cell = feature; cell < reservoir.length; cell += width) {
            values[at++] = reservoir[cell];
        }
        for (long draw = Math.max(0, drawn - SIZE); draw < drawn; draw++) {
            values[at++] = ring[(int) (draw % SIZE) * width + feature];
        }
        return Arrays.stream(values).filter(value -> value != ABSENT).toArray();
    }

    State state() {
        share();
        return new State()
                .put("rows", rows)
                .put("fillsUntil", fillsUntil)
                .adopt("recent", ring)
                .adopt("earlier", reservoir);
    }

    /** The number of the row that is drawn from a group. It varies, so that no cycle in the data is always missed. */
    private static long rowOf(long group) {
        return group * GROUP_ROWS + (Shuffle.hash(group) & (GROUP_ROWS - 1));
    }

    /** The row of the reservoir that a draw replaces, which is none if it is {@link #SIZE} or more. */
    private long placeInReservoir(long draw) {
        return draw < SIZE ? draw : Math.multiplyHigh(Shuffle.hash(~draw) >>> 1, 2 * Math.min(draw + 1, memory));
    }

    private static long drawsAmong(long rows) {
        return rows / GROUP_ROWS + (rowOf(rows / GROUP_ROWS) < rows ? 1 : 0);
    }

    /** The length of a sample to which this many rows have been offered. */
    private int length(long offered) {
        return (int) Math.max(0, Math.min(offered, SIZE)) * width;
    }

    private void share() {
        ringShared = true;
        reservoirShared = true;
    }

    private void makeRoom(long draws) {
        if (ringShared || ring.length < length(draws)) {
            ring = Arrays.copyOf(ring, length(draws));
            ringShared = false;
        }
        if (reservoir.length < length(draws - SIZE)) {
            reservoir = Arrays.copyOf(reservoir, length(draws - SIZE));
            reservoirShared = false;
        }
    }

    /** Offers the reservoir a draw that is about to leave the ring. */
    private void retire(long draw, int slot) {
        long place = placeInReservoir(draw);
        if (place >= SIZE && drawn >= fillsUntil) {
            return;
        }
        if (reservoirShared) {
            reservoir = reservoir.clone();
            reservoirShared = false;
        }
        if (place < SIZE) {
            System.arraycopy(ring, slot, reservoir, (int) place * width, width);
        } else {
            for (int cell = slot; cell < slot + width; cell++) {
                reservoir[cell] = reservoir[cell] == ABSENT ? ring[cell] : reservoir[cell];
            }
        }
    }

    private double value(Rows batch, int feature, double cell) {
        if (Double.isNaN(cell)) {
            return Double.NaN;
        }
        return switch (spec.features().get(feature).type()) {
            case CATEGORICAL -> batch.levels(feature).get((int) cell).hashCode();
            // Time always moves on, so only whether it is missing is watched.
            case TIMESTAMP -> 0;
            case NUMERIC, CYCLIC -> cell + 0.0;
        };
    }

    private double[] rearranged(double[] sample, int[] sources) {
        double[] moved = new double[sample.length / width * sources.length];
        for (int cell = 0; cell < moved.length; cell++) {
            int source = sources[cell % sources.length];
            moved[cell] = source < 0 ? ABSENT : sample[cell / sources.length * width + source];
        }
        return moved;
    }

    private double[] read(State state, String name, long offered) {
        double[] sample = state.numbersOrNaN(name);
        int expected = length(offered);
        State.require(sample.length == expected, name, "does not have the " + expected + " numbers expected");
        return sample;
    }
}
