package io.fsgd.learn.kernel;

/**
 * The inner loops of every learner, which {@link Kernel#LOOPS} runs in plain Java or on the processor's vector unit.
 *
 * <p>Both give the same bits. Sums run in {@value Kernel#LANES} interleaved parts, which are added as {@code ((0 + 4) +
 * (1 + 5)) + ((2 + 6) + (3 + 7))}, and no multiplication is fused with an addition. A length called {@code padded} is a
 * multiple of the lanes.
 */
public interface Loops {

    /** The sum of {@code a[aAt + j] * b[bAt + j]}. */
    double dot(double[] a, int aAt, double[] b, int bAt, int padded);

    /** The sum of {@code rates[at + j] * basis[j]²}. */
    double energy(double[] basis, double[] rates, int at, int padded);

    /** Adds {@code scale * direction[from + j]} to {@code coefficients[at + j]} for {@code j < n}. */
    void step(double[] coefficients, int at, double scale, double[] direction, int from, int n);

    /** Adds {@code scale * rates[at + j] * basis[j]} to {@code coefficients[at + j]}. */
    void step(double[] coefficients, double scale, double[] rates, int at, double[] basis, int padded);

    /**
     * Adds the products of each two columns of some rows, row after row, to the lower triangle of a square matrix. Entries near
     * the diagonal may change above it too. The rows come in <em>panels</em> of {@value Kernel#LANES} columns, one panel
     * after another and row after row within each.
     */
    void addProducts(double[] matrix, int padded, double[] panels, int rows);

    /** Adds to the sums of the rows from {@code from} up to {@code to} their values in some tables. Both are interleaved. */
    void gather(Stencil stencil, double[] tables, double[] sums, int from, int to);

    /** The transpose of {@link #gather}: shares out the values of those rows among the cells around them. */
    void scatter(Stencil stencil, double[] values, double[] tables, int from, int to);

    /** Writes the point that lies a fraction of the way from one row of a table to the next. */
    void between(double[] table, int row, int padded, double fraction, double[] into, int at);

    /** Moves each coefficient the share {@code pull * rates[j]} of the way to {@code scale * centre[j]}. */
    void shrink(double[] coefficients, double pull, double[] rates, double scale, double[] centre, int from, int to);

    /** Moves {@code mean[j]} the fraction {@code weight} of the way to {@code latest[j]} for {@code j < n}. */
    void average(double[] mean, double[] latest, double weight, int n);

    /**
     * Runs {@code t[j + 1] = factor * t[j] - t[j - 1]}, the recurrence of sines and cosines, in {@code width} lanes.
     * Lane {@code k} has the factor {@code factors[from + k]}, starts from {@code t[-1] = before} and {@code t[0] =
     * seeds[from + k] / √2}, and writes {@code t[j]} to {@code into[at + k + j * stride]} for {@code j < count}.
     */
    void recur(
            double[] factors,
            double[] seeds,
            int from,
            int width,
            double before,
            int count,
            double[] into,
            int at,
            int stride);
}
