package io.fsgd.learn.auto.design;

import io.fsgd.learn.kernel.Vectors;

/** Some functions of one input, as the matrix of their values with one row for each of some nodes. Immutable. */
public sealed interface Basis permits Functions, Hats {

    /** How many functions there are. */
    int size();

    int nodes();

    /** How many functions may be other than zero at one node. */
    int width();

    /** The number of one of the {@link #width} functions at a node. */
    int function(int node, int entry);

    double value(int node, int entry);

    /**
     * Writes the numbers and the values of the functions that may be other than zero a fraction of the way from a node
     * to the next, and returns how many they are. They are at most twice the {@link #width}.
     */
    int between(int node, double fraction, int[] functions, double[] values);

    /** Adds the matrix times the coefficients to a table. */
    void expand(double[] coefficients, int from, double[] table, int to);

    /** Adds the transposed matrix times a table to the sums. */
    void reduce(double[] table, int from, double[] sums, int to);

    /** As {@link #expand}, where each coefficient and each entry of the table is a row of this many numbers. */
    default void expandRows(double[] rows, int length, double[] table, int to) {
        for (int node = 0; node < nodes(); node++) {
            for (int entry = 0; entry < width(); entry++) {
                Vectors.add(
                        table, to + node * length, value(node, entry), rows, function(node, entry) * length, length);
            }
        }
    }

    /** The transpose of {@link #expandRows}. */
    default void reduceRows(double[] table, int from, int length, double[] rows) {
        for (int node = 0; node < nodes(); node++) {
            for (int entry = 0; entry < width(); entry++) {
                Vectors.add(
                        rows, function(node, entry) * length, value(node, entry), table, from + node * length, length);
            }
        }
    }

    /** The matrix of the squared values. */
    Basis squared();

    /** A function's prior variance as a multiple of its block's. */
    double shape(int function);

    /** The matrix that takes coefficients of an earlier basis of the same kind to about the same function in this one. */
    Hats carrying(Basis earlier);
}
