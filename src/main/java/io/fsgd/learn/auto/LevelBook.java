package io.fsgd.learn.auto;

import io.fsgd.learn.State;
import io.fsgd.learn.feature.Levels;
import java.util.Arrays;
import java.util.List;

/** The levels of one categorical input: the slot of each, and when it first came. */
final class LevelBook {
    final Levels levels;
    /** By slot, how many rows the average had taken in before the level came; 0 once a refit has made up for that. */
    private double[] born;

    private List<String> names = List.of();
    /** For each level of the batch in hand, its slot; 0 until it is first met. */
    private int[] slots = new int[0];
    /** How many rows of the batch in hand found no room. */
    long overflow;

    LevelBook() {
        levels = new Levels();
        born = new double[Axis.FIRST_LEVEL];
    }

    LevelBook(State state) {
        levels = new Levels(state.texts("levels"));
        born = state.numbers("born", usedSlots(), 0, (double) State.MAX_COUNT);
    }

    void open(List<String> batchLevels) {
        names = batchLevels;
        slots = new int[batchLevels.size()];
        overflow = 0;
    }

    /** Lets go of the batch, whose levels may be many. */
    void close() {
        open(List.of());
    }

    /** The slot for a cell of the batch in hand, after this many rows. */
    int slot(double cell, long steps) {
        if (Double.isNaN(cell)) {
            return Axis.MISSING;
        }
        int slot = slots[(int) cell];
        if (slot == 0) {
            slot = admit(names.get((int) cell), steps);
            slots[(int) cell] = slot;
        }
        overflow += slot == Axis.OTHER ? 1 : 0;
        return slot;
    }

    int usedSlots() {
        return Axis.FIRST_LEVEL + levels.size();
    }

    double born(int slot) {
        return born[slot];
    }

    void caughtUp() {
        Arrays.fill(born, 0);
    }

    void save(State state) {
        state.putTexts("levels", levels.names()).put("born", born);
    }

    private int admit(String name, long steps) {
        int number = levels.add(name);
        if (born.length < usedSlots()) {
            born = Arrays.copyOf(born, usedSlots());
            born[born.length - 1] = (double) steps;
        }
        return number == Levels.UNKNOWN ? Axis.OTHER : Axis.FIRST_LEVEL + number;
    }
}
