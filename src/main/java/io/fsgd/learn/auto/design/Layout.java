package io.fsgd.learn.auto.design;

import io.fsgd.learn.fitted.Input;
import io.fsgd.learn.kernel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A model's terms, and their places in two flat vectors: one of coefficients, block after block, and one of tables,
 * term after term. Immutable.
 *
 * <p>Term 0 is the intercept, whose coefficient and table come first. A curve for each input follows, then the pairs.
 * Rows only ever meet the tables, so a row costs the same however many functions a term has.
 */
public final class Layout {
    private final List<Axis> axes;
    private final List<Pair> pairs;
    private final List<Term> terms = new ArrayList<>();
    private final List<Placed> blocks = new ArrayList<>();
    private final int[] tableAt;
    private final int[] firstBlock;
    private final double[] shapes;

    /**
     * A block in its place.
     *
     * @param at where its coefficients begin
     */
    public record Placed(int number, int term, Block block, int at) {
        public int end() {
            return at + block.size();
        }
    }

    public Layout(List<Axis> axes, List<Pair> pairs) {
        this.axes = List.copyOf(axes);
        this.pairs = List.copyOf(pairs);
        terms.add(Term.INTERCEPT);
        for (int a = 0; a < axes.size(); a++) {
            terms.add(Term.curve(a, axes.get(a)));
        }
        pairs.forEach(pair -> terms.add(Term.pair(pair, axes)));
        tableAt = new int[terms.size() + 1];
        firstBlock = new int[terms.size() + 1];
        int size = 0;
        for (int t = 0; t < terms.size(); t++) {
            for (Block block : terms.get(t).blocks()) {
                blocks.add(new Placed(blocks.size(), t, block, size));
                size += block.size();
            }
            tableAt[t + 1] = tableAt[t] + terms.get(t).cells();
            firstBlock[t + 1] = blocks.size();
        }
        shapes = new double[size];
        Arrays.fill(shapes, 1);
        blocks.stream().filter(placed -> !placed.block().hasOneShape()).forEach(this::setShapes);
    }

    private void setShapes(Placed placed) {
        for (int j = 0; j < placed.block().size(); j++) {
            shapes[placed.at() + j] = placed.block().shape(j);
        }
    }

    public List<Axis> axes() {
        return axes;
    }

    public List<Pair> pairs() {
        return pairs;
    }

    public int terms() {
        return terms.size();
    }

    public Term term(int number) {
        return terms.get(number);
    }

    /** The number of an input's curve among the terms. */
    public static int curve(int input) {
        return 1 + input;
    }

    /** The number of a pair among the terms. */
    public int pair(int number) {
        return 1 + axes.size() + number;
    }

    public List<Placed> blocks() {
        return blocks;
    }

    public List<Placed> blocksOf(int term) {
        return blocks.subList(firstBlock[term], firstBlock[term + 1]);
    }

    /** Whether forecasts leave a term out. */
    public boolean passes(int number) {
        Term term = terms.get(number);
        if (number == 0) {
            return false;
        }
        Input across = axes.get(term.acrossInput()).input();
        return term.downInput() < 0
                ? across.passes()
                : across.passesWith(axes.get(term.downInput()).input());
    }

    /** Whether a block must stay out of use for now, as a season does until the data spans one. */
    public boolean isHeldBack(Placed placed) {
        return placed.term() > 0
                && placed.term() < pair(0)
                && axes.get(placed.term() - 1).holdsBack(placed.block().role());
    }

    /** How many coefficients there are. */
    public int size() {
        return shapes.length;
    }

    /** How many entries all the tables have. */
    public int cells() {
        return tableAt[terms.size()];
    }

    public int tableAt(int term) {
        return tableAt[term];
    }

    /** A coefficient's prior variance as a multiple of its block's. */
    public double shape(int coefficient) {
        return shapes[coefficient];
    }

    /** The tables of the coefficients of those blocks whose variance is above zero. */
    public double[] expand(double[] coefficients, double[] variances) {
        double[] tables = new double[cells()];
        inUse(variances, placed -> placed.block().expand(coefficients, placed.at(), tables, tableAt[placed.term()]));
        return tables;
    }

    /** The transpose of {@link #expand}: each function's inner product with its term's table. */
    public double[] reduce(double[] tables, double[] variances) {
        double[] sums = new double[size()];
        inUse(variances, placed -> placed.block().reduce(tables, tableAt[placed.term()], sums, placed.at()));
        return sums;
    }

    /** Takes each block whose variance is above zero, several terms at a time. */
    private void inUse(double[] variances, Consumer<Placed> task) {
        Parallel.run(terms(), 6.0 * cells(), t -> {
            for (int b = firstBlock[t]; b < firstBlock[t + 1]; b++) {
                if (variances[b] > 0) {
                    task.accept(blocks.get(b));
                }
            }
        });
    }

    /** Roughly the heap that this holds. */
    public long bytes() {
        long bytes = 8L * size() + 40L * cells();
        for (Axis axis : axes) {
            bytes += 250L * axis.warp().knots().count();
        }
        return bytes;
    }
}
