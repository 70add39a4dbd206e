package io.fsgd.learn.auto.solve;

import io.fsgd.learn.auto.design.Design;
import io.fsgd.learn.auto.design.Layout;
import io.fsgd.learn.auto.design.Role;
import io.fsgd.learn.kernel.Kernel;
import io.fsgd.learn.kernel.Parallel;
import io.fsgd.learn.kernel.Shuffle;
import io.fsgd.learn.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

    private static final int CHUNK_ROWS = 256;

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
     *     does not matter yet may be chosen too
     */
    static List<int[]> choose(Layout layout, double[] variances, double[] information, double allowance, int limit) {
        record Candidate(int coefficient, int term, boolean line, double signal) {}
        List<Candidate> candidates = new ArrayList<>();
        for (Layout.Placed placed : layout.blocks()) {
            for (int j = placed.at(); j < placed.end() && placed.block().isBroad(); j++) {
                double signal = information[j] > 0
                        ? layout.shape(j) * (variances[placed.number()] * information[j] + allowance)
                        : 0;
                candidates.add(new Candidate(j, placed.term(), placed.block().role() == Role.LINE, signal));
            }
        }
        List<Candidate> chosen = new ArrayList<>(
                candidates.stream().filter(c -> c.line() && c.signal() > 0).toList());
        candidates.removeIf(Candidate::line);
        candidates.sort(Comparator.comparingDouble(Candidate::signal));
        int weak = 0;
        for (double sum = 0;
                weak < candidates.size() && sum + candidates.get(weak).signal() <= NEGLIGIBLE;
                weak++) {
            sum += candidates.get(weak).signal();
        }
        boolean wide = chosen.size() > limit * 3 / 4;
        int room = wide ? limit / 4 : limit - chosen.size();
        chosen.addAll(candidates.subList(Math.max(weak, candidates.size() - room), candidates.size()));
        chosen.sort(Comparator.comparingInt(Candidate::coefficient));

        List<int[]> cores = new ArrayList<>();
        int size = (int) Math.ceil(chosen.size() / Math.ceil((double) chosen.size() / (wide ? limit / 2 : limit)));
        for (int from = 0, to; from < chosen.size(); from = to) {
            to = Math.min(from + size, chosen.size());
            while (to < chosen.size()
                    && chosen.get(to).term() == chosen.get(to - 1).term()) {
                to++;
            }
            cores.add(chosen.subList(from, to).stream()
                    .mapToInt(Candidate::coefficient)
                    .toArray());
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
                .filter(r -> weights[r] > step * ((double) (Shuffle.hash(r) >>> 11) * 0x1p-53))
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
        double[][] gram = new double[size][];
        Arrays.setAll(gram, i -> new double[(i + 4) & -4]);
        double[][] columns = new double[(size + 3) & -4][CHUNK_ROWS];
        for (int from = 0; from < drawn.length; from += CHUNK_ROWS) {
            int[] chunk = Arrays.copyOfRange(drawn, from, Math.min(from + CHUNK_ROWS, drawn.length));
            Design picked = design.pick(chunk);
            double[] roots = Arrays.stream(chunk)
                    .mapToDouble(r -> Math.sqrt(weights.applyAsDouble(r)))
                    .toArray();
            for (int i = 0; i < size; i++) {
                double[] column = columns[i];
                Arrays.fill(column, 0);
                picked.gather(layout.term(terms[i]), tables[i], 0, column);
                for (int r = 0; r < chunk.length; r++) {
                    column[r] = (column[r] - centres[i]) * roots[r];
                }
            }
            for (int first = 0; first < size; first += 4) {
                for (int i = first; i < size; i++) {
                    Kernel.LOOPS.fourDots(columns[i], columns, first, 0, Kernel.padded(chunk.length), gram[i], first);
                }
            }
        }
        return gram;
    }
}
