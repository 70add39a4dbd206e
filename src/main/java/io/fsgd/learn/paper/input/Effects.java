package io.fsgd.learn.paper.input;

import io.fsgd.learn.State;
import io.fsgd.learn.feature.Levels;
import io.fsgd.learn.fitted.Input;
import java.util.Arrays;
import java.util.List;

/** The effects of one feature that are not a curve: that of a missing value and, if it is categorical, its levels'. */
public final class Effects {
    public static final int MISSING = Input.MISSING;
    /** Shared by the levels that came after {@link Levels#CAP}. */
    public static final int OTHER = Input.OTHER;

    public static final int FIRST_LEVEL = Input.FIRST_LEVEL;

    public final Coefficients coefficients;
    private final boolean categorical;
    private Levels levels = new Levels();
    private double[] weights = new double[0];

    Effects(boolean categorical, boolean averaged) {
        this.categorical = categorical;
        this.coefficients = new Coefficients(averaged);
        makeRoom();
    }

    /** The slot of a level, which is given one if it is new. */
    public int slot(String level) {
        int number = levels.add(level);
        makeRoom();
        return number == Levels.UNKNOWN ? OTHER : FIRST_LEVEL + number;
    }

    /** Counts a row, and returns the weight of all the rows in its slot. */
    public double count(int slot, double weight) {
        weights[slot] += weight;
        return weights[slot];
    }

    public List<String> levels() {
        return levels.names();
    }

    /** The weight of the rows in each slot. */
    public double[] weights() {
        return Arrays.copyOf(weights, size());
    }

    public double[] served() {
        return Arrays.copyOf(coefficients.served, size());
    }

    void save(State state) {
        if (categorical) {
            state.putTexts("levels", levels.names());
        }
        coefficients.saveIterate(state.put("effects", served()).put("effectWeights", weights()), size());
    }

    void restore(State state, double totalWeight) {
        if (categorical) {
            levels = new Levels(state.texts("levels"));
        }
        makeRoom();
        System.arraycopy(state.numbers("effects", size()), 0, coefficients.served, 0, size());
        System.arraycopy(Weights.parts(state, "effectWeights", size(), totalWeight), 0, weights, 0, size());
        coefficients.restoreIterate(state, size());
    }

    private int size() {
        return categorical ? FIRST_LEVEL + levels.size() : 1;
    }

    private void makeRoom() {
        if (size() > weights.length) {
            coefficients.growTo(size());
            weights = Arrays.copyOf(weights, coefficients.iterate.length);
        }
    }
}
