package io.fsgd.learn.auto.design;

import io.fsgd.learn.auto.input.RowBuffer;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.Parallel;
import io.fsgd.learn.kernel.Stencil;
import io.fsgd.learn.kernel.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The design matrix of some rows, never formed: each row lies between two nodes of a curve's table, or four of a pair's.
 * It serves any layout, and finds the rows' places among a set of nodes once.
 */
public final class Design {
    /** Rows are predicted this many at a time, so that their sums stay in the cache from term to term. */
    private static final int STRETCH_ROWS = 2048;

    /** Fewer outputs than this are quicker one at a time. */
    private static final int FEW_OUTPUTS = 3;

    private final RowBuffer rows;
    private final int from;
    private final int size;

    /** If these rows were picked from another design, that one and their numbers in it. */
    private final @Nullable Design whole;

    private final int[] numbers;
    private final Map<Nodes, Nodes.Places> places = new ConcurrentHashMap<>();

    private List<Axis> located = List.of();

    public Design(RowBuffer rows) {
        this(rows, 0, rows.size());
    }

    /** For the rows from {@code from} up to {@code to}, which are then numbered from 0. */
    public Design(RowBuffer rows, int from, int to) {
        this(rows, from, to - from, null, new int[0]);
    }

    private Design(RowBuffer rows, int from, int size, @Nullable Design whole, int[] numbers) {
        this.rows = rows;
        this.from = from;
        this.size = size;
        this.whole = whole;
        this.numbers = numbers;
    }

    public int size() {
        return size;
    }

    /** An input's value in one of these rows. */
    public double value(int input, int row) {
        return whole != null ? whole.value(input, numbers[row]) : rows.column(input)[from + row];
    }

    /** The design of the first rows. */
    public Design first(int count) {
        return pick(IntStream.range(0, count).toArray());
    }

    /** The design of some of these rows, whose numbers ascend. It takes their places from this one. */
    public Design pick(int[] some) {
        return some.length == size ? this : new Design(rows, from, some.length, this, some);
    }

    public Nodes.Places places(int input, Nodes nodes) {
        Nodes.Places known = places.get(nodes);
        return known != null
                ? known
                : places.computeIfAbsent(
                        nodes,
                        unused -> whole != null
                                ? whole.places(input, nodes).pick(numbers)
                                : nodes.locate(rows.column(input), from, size));
    }

    /** Frees the places among nodes that a layout no longer has. */
    public void keepOnly(Layout layout) {
        Set<Nodes> kept = new HashSet<>();
        layout.axes().forEach(axis -> Collections.addAll(kept, axis.nodes(), axis.pairNodes()));
        places.keySet().retainAll(kept);
    }

    /** Each row's sum of terms. */
    public double[] predict(Layout layout, double[] tables) {
        locate(layout);
        double[] sums = new double[size];
        Parallel.run((size + STRETCH_ROWS - 1) / STRETCH_ROWS, (double) size * layout.terms(), stretch -> {
            int first = stretch * STRETCH_ROWS;
            int end = Math.min(size, first + STRETCH_ROWS);
            Arrays.fill(sums, first, end, tables[0]);
            for (int t = 1; t < layout.terms(); t++) {
                gather(layout.term(t), tables, layout.tableAt(t), sums, first, end);
            }
        });
        return sums;
    }

    /** The transpose of {@link #predict}: tables in which each row's value is shared out among its nodes. */
    public double[] accumulate(Layout layout, double[] values) {
        locate(layout);
        double[] tables = new double[layout.cells()];
        Parallel.run(layout.terms(), (double) size * layout.terms(), t -> {
            if (t == 0) {
                tables[0] = Vectors.sum(values, 0, size);
            } else {
                scatter(layout.term(t), values, tables, layout.tableAt(t));
            }
        });
        return tables;
    }

    /** As {@link #predict(Layout, double[])}, for each output. Classes are taken several at a time. */
    public double[][] predict(Layout layout, double[][] tables) {
        if (tables.length < FEW_OUTPUTS) {
            return Arrays.stream(tables).map(own -> predict(layout, own)).toArray(double[][]::new);
        }
        Stencil[] stencils = stencils(layout);
        return interleaved(layout, tables, size, (given, sums) -> {
            for (int at = 0; at < sums.length; at++) {
                sums[at] = given[at % Stencil.TABLES];
            }
            for (int first = 0; first < size; first += STRETCH_ROWS) {
                for (Stencil stencil : stencils) {
                    Kernel.LOOPS.gather(stencil, given, sums, first, Math.min(size, first + STRETCH_ROWS));
                }
            }
        });
    }

    /** As {@link #accumulate(Layout, double[])}, for each output. */
    public double[][] accumulate(Layout layout, double[][] values) {
        if (values.length < FEW_OUTPUTS) {
            return Arrays.stream(values).map(own -> accumulate(layout, own)).toArray(double[][]::new);
        }
        Stencil[] stencils = stencils(layout);
        double[][] tables = interleaved(layout, values, layout.cells(), (given, sums) -> {
            for (Stencil stencil : stencils) {
                Kernel.LOOPS.scatter(stencil, given, sums, 0, size);
            }
        });
        for (int k = 0; k < values.length; k++) {
            tables[k][0] = Vectors.sum(values[k], 0, size);
        }
        return tables;
    }

    /** Maps an array for each output to one of another length, by a pass that takes and gives several of them interleaved. */
    private double[][] interleaved(Layout layout, double[][] given, int length, BiConsumer<double[], double[]> pass) {
        int lanes = Stencil.TABLES;
        double[][] results = new double[given.length][];
        Parallel.run((given.length + lanes - 1) / lanes, (double) size * layout.terms() * given.length, group -> {
            int end = Math.min(given.length, (group + 1) * lanes);
            double[] from = new double[lanes * given[0].length];
            double[] to = new double[lanes * length];
            for (int k = group * lanes; k < end; k++) {
                double[] own = given[k];
                for (int i = 0, at = k % lanes; i < own.length; i++, at += lanes) {
                    from[at] = own[i];
                }
            }
            pass.accept(from, to);
            for (int k = group * lanes; k < end; k++) {
                double[] own = new double[length];
                for (int i = 0, at = k % lanes; i < length; i++, at += lanes) {
                    own[i] = to[at];
                }
                results[k] = own;
            }
        });
        return results;
    }

    /** For each term but the intercept. A curve's outer side leads nowhere. */
    private Stencil[] stencils(Layout layout) {
        locate(layout);
        Stencil[] stencils = new Stencil[layout.terms() - 1];
        for (int t = 1; t < layout.terms(); t++) {
            Term term = layout.term(t);
            Nodes.Places across = places(term.acrossInput(), Objects.requireNonNull(term.across()));
            Nodes downNodes = term.down();
            Nodes.Places down =
                    downNodes == null ? new Nodes.Places(across.nodes(), null) : places(term.downInput(), downNodes);
            stencils[t - 1] = Stencil.of(
                    layout.tableAt(t),
                    new Stencil.Side(down.nodes(), down.fractions(), downNodes == null ? 0 : term.width()),
                    new Stencil.Side(across.nodes(), across.fractions(), 1));
        }
        return stencils;
    }

    /** Adds one term's value at each row from {@code first} up to {@code end} to the sums. */
    public void gather(Term term, double[] table, int at, double[] sums, int first, int end) {
        Nodes.Places across = places(term.acrossInput(), Objects.requireNonNull(term.across()));
        Nodes downNodes = term.down();
        if (downNodes == null) {
            Interpolation.gather(across, table, at, sums, first, end);
        } else {
            Interpolation.gather(
                    places(term.downInput(), downNodes), across, term.width(), table, at, sums, first, end);
        }
    }

    /** Finds the rows' places on each input, several inputs at a time. */
    private void locate(Layout layout) {
        List<Axis> axes = layout.axes();
        if (!located.equals(axes)) {
            Parallel.run(
                    axes.size(),
                    3.0 * size * axes.size(),
                    a -> places(a, axes.get(a).nodes()));
            located = axes;
        }
    }

    private void scatter(Term term, double[] values, double[] table, int at) {
        Nodes.Places across = places(term.acrossInput(), Objects.requireNonNull(term.across()));
        Nodes downNodes = term.down();
        if (downNodes == null) {
            Interpolation.scatter(across, values, table, at);
        } else {
            Interpolation.scatter(places(term.downInput(), downNodes), across, term.width(), values, table, at);
        }
    }

    /**
     * The mean over rows of the squared hat functions of a term's own nodes, summed: 1 where rows lie on the nodes, and
     * 2/3 along each side where they lie evenly between them.
     */
    public double concentration(Term term) {
        return concentration(term.downInput(), term.down()) * concentration(term.acrossInput(), term.across());
    }

    private double concentration(int input, @Nullable Nodes nodes) {
        double[] fractions = nodes == null ? null : places(input, nodes).fractions();
        int count = Math.min(size, 512);
        double sum = 0;
        for (int r = 0; fractions != null && r < count; r++) {
            sum += 2 * fractions[r] * (1 - fractions[r]) / count;
        }
        return 1 - sum;
    }
}
