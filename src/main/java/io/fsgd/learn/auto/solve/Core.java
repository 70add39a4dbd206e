package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Axis;
import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Role;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.Parallel;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The broad functions whose correlations with each other are taken into account. All others are treated as if they were
 * uncorrelated. A wide table has several cores, so that the cost stays linear in its features.
 *
 * @param coefficients the functions' numbers in the layout, ascending
 * @param terms the term of each function
 * @param tables each function at the nodes of its term
 */
@SuppressWarnings("ArrayRecordComponent")
record Core(int[] coefficients, int[] terms, double[][] tables) {
    static final int MAX_SIZE = 400;

    /** Functions are left out, the weakest first, until they would have this many effective coefficients in all. */
    private static final double NEGLIGIBLE = 0.5;

    private static final int CHUNK_ROWS = 128;

    static Core of(Layout layout, int[] coefficients) {
        int[] terms = new int[coefficients.length];
        double[][] tables = new double[coefficients.length][];
        for (int i = 0, b = 0; i < coefficients.length; i++) {
            while (layout.blocks().get(b).end() <= coefficients[i]) {
                b++;
            }
            Layout.Placed placed = layout.blocks().get(b);
            terms[i] = placed.term();
            tables[i] = layout.term(placed.term()).table(placed.block(), coefficients[i] - placed.at());
        }
        return new Core(coefficients, terms, tables);
    }

    /** The size of a core at which the dense algebra for all outputs costs about what it does for one. */
    static int limit(int outputs) {
        return (int) Math.max(MAX_SIZE / Math.sqrt(Math.sqrt(outputs)), 64);
    }

    /**
     * The coefficients of each core: every feature's line, and the other broad functions that the data says most about
     * compared with their priors. A term is never split between cores.
     *
     * @param allowance what is added to each function's ratio of signal to noise, times its shape, so that one that
     *     does not matter yet may be chosen too. The slowest come first, because they are the most correlated.
     */
    static List<int[]> choose(Layout layout, double[] variances, double[] information, double allowance, int limit) {
        int[] broad = new int
                [layout.blocks().stream()
                        .mapToInt(placed ->
                                placed.block().isBroad() ? placed.block().size() : 0)
                        .sum()];
        int[] terms = new int[broad.length];
        // A line's signal is infinite, so that it is always chosen.
        double[] signals = new double[broad.length];
        int lines = 0;
        int count = 0;
        for (Layout.Placed placed : layout.blocks()) {
            double allowed = placed.block().role() == Role.FAST ? allowance * Axis.FIRST_FAST_SHAPE : allowance;
            for (int j = placed.at(); j < placed.end() && placed.block().isBroad(); j++) {
                double signal = layout.shape(j) * (variances[placed.number()] * information[j] + allowed);
                if (information[j] > 0 && signal > 0) {
                    boolean line = placed.block().role() == Role.LINE;
                    lines += line ? 1 : 0;
                    broad[count] = j;
                    terms[count] = placed.term();
                    signals[count++] = line ? Double.POSITIVE_INFINITY : Math.min(signal, Double.MAX_VALUE);
                }
            }
        }
        double[] ascending = Arrays.copyOf(signals, count);
        Arrays.sort(ascending);
        int weak = 0;
        for (double sum = 0; weak < count && sum + ascending[weak] <= NEGLIGIBLE; weak++) {
            sum += ascending[weak];
        }
        boolean wide = lines > limit * 3 / 4;
        int left = Math.max(weak, count - (wide ? lines + limit / 4 : limit));
        if (left == count) {
            return List.of();
        }
        // Of functions that tie with the weakest one chosen, the first are left out.
        int ties = 0;
        while (ties < left && ascending[left - ties - 1] == ascending[left]) {
            ties++;
        }
        int chosen = 0;
        for (int i = 0; i < count; i++) {
            if (signals[i] > ascending[left] || (signals[i] == ascending[left] && ties-- <= 0)) {
                broad[chosen] = broad[i];
                terms[chosen++] = terms[i];
            }
        }
        return split(Arrays.copyOf(broad, chosen), terms, wide ? limit / 2 : limit);
    }

    /** Into parts of equal size that are about within a limit. */
    private static List<int[]> split(int[] chosen, int[] terms, int limit) {
        List<int[]> cores = new ArrayList<>();
        int size = (int) Math.ceil(chosen.length / Math.ceil((double) chosen.length / limit));
        for (int from = 0, to; from < chosen.length; from = to) {
            to = Math.min(from + size, chosen.length);
            while (to < chosen.length && terms[to] == terms[to - 1]) {
                to++;
            }
            cores.add(Arrays.copyOfRange(chosen, from, to));
        }
        return cores;
    }

    int size() {
        return coefficients.length;
    }

    /** The first of the functions that share this one's term. */
    int termStart(int function) {
        int start = function;
        while (start > 0 && terms[start - 1] == terms[function]) {
            start--;
        }
        return start;
    }

    /**
     * The weighted sums over rows of the products of the functions less their centres, as the lower triangle of a
     * matrix. Of more than {@code most} rows, about that many are drawn with probabilities in proportion to their
     * weights.
     */
    double[][] gram(Layout layout, Design design, double[] weights, double[] centres, int most) {
        int rows = design.size();
        double step = rows <= most ? 0 : Vectors.sum(weights, 0, rows) / most;
        int[] drawn = IntStream.range(0, rows)
                .filter(r -> weights[r] > step * Shuffle.uniform(r))
                .toArray();
        double[][][] halves = new double[2][][];
        int middle = drawn.length / 2;
        Parallel.run(2, (double) drawn.length * size() * size() / 16, half -> {
            int[] own = Arrays.copyOfRange(drawn, half * middle, half == 0 ? middle : drawn.length);
            halves[half] = gram(layout, design, own, r -> Math.max(weights[r], step), centres);
        });
        for (int i = 0; i < size(); i++) {
            Vectors.add(halves[0][i], 1, halves[1][i]);
        }
        return halves[0];
    }

    private double[][] gram(Layout layout, Design design, int[] drawn, IntToDoubleFunction weights, double[] centres) {
        int size = size();
        int padded = Kernel.padded(size);
        double[] products = new double[padded * padded];
        Design picked = design.pick(drawn);
        double[] panels = new double[padded * CHUNK_ROWS];
        double[] roots = new double[CHUNK_ROWS];
        double[] values = new double[drawn.length];
        for (int from = 0; from < drawn.length; from += CHUNK_ROWS) {
            int count = Math.min(CHUNK_ROWS, drawn.length - from);
            for (int r = 0; r < count; r++) {
                roots[r] = Math.sqrt(weights.applyAsDouble(drawn[from + r]));
            }
            for (int i = 0; i < size; i++) {
                Arrays.fill(values, from, from + count, -centres[i]);
                picked.gather(layout.term(terms[i]), tables[i], 0, values, from, from + count);
                int at = i / Kernel.LANES * Kernel.LANES * count + i % Kernel.LANES;
                for (int r = 0; r < count; r++) {
                    panels[at + r * Kernel.LANES] = values[from + r] * roots[r];
                }
            }
            Kernel.LOOPS.addProducts(products, padded, panels, count);
        }
        double[][] gram = new double[size][];
        Arrays.setAll(gram, i -> Arrays.copyOfRange(products, i * padded, i * padded + i + 1));
        return gram;
    }
}
