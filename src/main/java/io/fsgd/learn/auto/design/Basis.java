package io.fsgd.learn.auto.design;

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

    /** Adds the matrix times the coefficients to a table. */
    void expand(double[] coefficients, int from, double[] table, int to);

    /** Adds the transposed matrix times a table to the sums. */
    void reduce(double[] table, int from, double[] sums, int to);

    /** The matrix of the squared values. */
    Basis squared();

    /** A function's prior variance as a multiple of its block's. */
    double shape(int function);

    /** The matrix that takes coefficients of an earlier basis of the same kind to about the same function in this one. */
    Hats carrying(Basis earlier);
}
